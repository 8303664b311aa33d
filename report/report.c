#include "report/report.h"

#include <string.h>

#include "ir/print.h"
#include "report/changes.h"
#include "report/exchanges.h"
#include "report/html.h"
#include "report/pictures.h"

/* A program this short is given whole after every step. */
enum { SHORT_PROGRAM_BYTES = 6000 };

static const char STYLE[] =
    ":root{color-scheme:light dark;--ink:#1f2328;--faint:#59636e;--paper:#fff;--panel:#f6f8fa;"
    "--rule:#d1d9e0;--link:#0550ae;--good:#116329;--bad:#b3101f;"
    "--in:#dafbe1;--in-word:#9be9ab;--out:#ffebe9;--out-word:#ffbdba}\n"
    "@media(prefers-color-scheme:dark){:root{--ink:#e6edf3;--faint:#9ea7b3;--paper:#0d1117;"
    "--panel:#161b22;--rule:#3d444d;--link:#79c0ff;--good:#56d364;--bad:#ff7b72;"
    "--in:#12301e;--in-word:#1f6334;--out:#3a1a1d;--out-word:#822b2c}}\n"
    "body{max-width:72rem;margin:0 auto;padding:1rem 1.5rem 4rem;color:var(--ink);"
    "background:var(--paper);font:16px/1.5 system-ui,sans-serif;overflow-wrap:anywhere}\n"
    "h1{margin-bottom:0}h2{margin-top:2.5rem;border-bottom:1px solid var(--rule)}\n"
    "h3{margin:2rem 0 .25rem;font-size:1rem}p{margin:.4rem 0}\n"
    "a{color:var(--link);text-decoration:none}a:hover{text-decoration:underline}\n"
    "nav a{margin-right:1.25rem;white-space:nowrap}\n"
    "code,pre{font-family:ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace}\n"
    "code{font-size:.92em}ol{columns:24rem;padding-left:0;list-style-position:inside;"
    "font-size:.875rem}\n"
    "li{overflow:hidden;white-space:nowrap;text-overflow:ellipsis}\n"
    "pre{margin:.4rem 0;padding:.6rem .8rem;overflow-x:auto;font-size:13px;line-height:1.45;"
    "background:var(--panel);border:1px solid var(--rule);border-radius:6px}\n"
    "summary{cursor:pointer;color:var(--faint);font-size:.875rem}\n"
    ".change{padding:.4rem 0;white-space:pre-wrap;--i:0}\n"
    ".change>*{display:block;padding:0 .8rem 0 calc(var(--i)*1ch + 7ch);"
    "text-indent:calc(var(--i)*-1ch - 6ch);text-decoration:none}\n"
    ".change>::before{content:'  ';color:var(--faint)}\n"
    ".change>ins{background:var(--in)}.change>ins::before{content:'+ '}\n"
    ".change>del{background:var(--out)}.change>del::before{content:'- '}\n"
    "mark{color:inherit}ins mark{background:var(--in-word)}del mark{background:var(--out-word)}\n"
    ".gap,.note{color:var(--faint)}.passed b{color:var(--good)}.failed b{color:var(--bad)}\n"
    "table{border-collapse:collapse;margin:.6rem 0}th,td{padding:.3rem .8rem;text-align:left;"
    "vertical-align:top;border-bottom:1px solid var(--rule)}td+td{min-width:6rem}\n"
    "figure{margin:1.75rem 0}svg{display:block;width:100%;margin-top:.4rem}\n"
    "svg text{font-size:11px;fill:#111;text-anchor:middle}\n"
    "svg .label{font-size:13px;fill:var(--ink);text-anchor:start}rect{stroke:var(--paper)}\n"
    ".p0{fill:#8ecdf5}.p1{fill:#f5b942}.p2{fill:#4cc9a0}.p3{fill:#e6a3c8}"
    ".all{fill:#d9d2f5}.none{fill:#ddd}\n";

static const char *text_of_step(const Report *report, int k)
{
    return step_text(report->array_ir->ir, &report->derivation->steps.items[k].step);
}

static void add_finding(Text *page, Finding finding)
{
    if (!finding.text)
        text_append(page, "<p class=\"note\">Not checked, since an earlier check failed.</p>\n");
    else
        html_between(page,
                     finding.passed ? "<p class=\"passed\"><b>&#10003; Passed:</b> "
                                    : "<p class=\"failed\"><b>&#10007; Failed:</b> ",
                     finding.text, "</p>\n");
}

static void add_folded(Text *page, const char *summary, const char *program)
{
    text_printf(page, "<details><summary>%s</summary>", summary);
    html_between(page, "<pre>", program, "</pre></details>\n");
}

static void add_outcome(Text *page, const Report *report)
{
    const int steps = report->derivation->steps.count;
    int k = 0;
    while (k < steps + 2 && report->findings[k].passed)
        k++;
    if (k == steps + 2) {
        text_printf(page,
                    "<p class=\"passed\"><b>&#10003; Every check passed:</b> psi reduction, "
                    "%d step%s and the compiled C.</p>\n",
                    steps, steps == 1 ? "" : "s");
        return;
    }
    text_append(page, "<p class=\"failed\"><b>&#10007; A check failed:</b> ");
    if (k == 0)
        text_append(page, "<a href=\"#psi\">psi reduction</a>.</p>\n");
    else if (k <= steps)
        text_printf(page, "<a href=\"#step-%d\">step %d</a>.</p>\n", k, k);
    else
        text_append(page, "<a href=\"#c\">the compiled C</a>.</p>\n");
}

static void add_heading(Text *page, const Report *report, bool has_pictures)
{
    const char *name = report->array_ir->name;
    text_append(page, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                      "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n");
    html_between(page, "<title>Derivation of ", name, "</title>\n");
    text_printf(page, "<style>\n%s</style>\n</head>\n<body>\n", STYLE);
    html_between(page, "<h1>Derivation of ", name, "</h1>\n");
    html_between(page, "<p class=\"note\"><code>", report->command, "</code></p>\n");
    add_outcome(page, report);
    text_printf(page,
                "<nav><a href=\"#spec\">Spec</a> <a href=\"#psi\">Psi reduction</a> "
                "<a href=\"#steps\">Steps</a> %s%s<a href=\"#c\">Compiled C</a></nav>\n",
                has_exchanges(report->derivation->onf) ? "<a href=\"#messages\">Messages</a> " : "",
                has_pictures ? "<a href=\"#redistributions\">Redistributions</a> " : "");
}

static void add_spec_and_reduction(Text *page, const Report *report)
{
    text_append(page, "<h2 id=\"spec\">Spec</h2>\n<pre>\n");
    html_bytes(page, report->spec->text, report->spec->length);
    text_append(page, "</pre>\n<h2 id=\"psi\">Psi reduction</h2>\n");
    add_finding(page, report->findings[0]);
    const char *before = program_text(report->array_ir);
    const char *after = program_text(report->derivation->dnf);
    html_change(page, before, after);
    add_folded(page, "The whole program before, in array operators", before);
    add_folded(page, "The whole program after (DNF)", after);
}

static void add_index(Text *page, const Report *report)
{
    text_append(page, "<ol>\n");
    for (int k = 0; k < report->derivation->steps.count; k++) {
        text_printf(page, "<li><a href=\"#step-%d\">", k + 1);
        html_between(page, "<code>", text_of_step(report, k), "</code></a></li>\n");
    }
    text_append(page, "</ol>\n");
}

/* A long program is given whole again only when the page has grown by as much since the last time,
 * so that such copies at most double it. */
static void add_steps(Text *page, const Report *report)
{
    const Derivation *derivation = report->derivation;
    text_append(page, "<h2 id=\"steps\">Steps</h2>\n");
    if (derivation->steps.count == 0)
        text_append(page, "<p class=\"note\">No step is taken.</p>\n");
    else
        add_index(page, report);
    const char *before = program_text(derivation->dnf);
    size_t last_copy = page->length;
    for (int k = 0; k < derivation->steps.count; k++) {
        const char *after = program_text(derivation->steps.items[k].program);
        text_printf(page, "<h3 id=\"step-%d\">%d. ", k + 1, k + 1);
        html_between(page, "<code>", text_of_step(report, k), "</code></h3>\n");
        add_finding(page, report->findings[k + 1]);
        html_change(page, before, after);
        const bool last = k + 1 == derivation->steps.count;
        const size_t length = strlen(after);
        if (last || length <= SHORT_PROGRAM_BYTES || length <= page->length - last_copy) {
            add_folded(page, last ? "The whole program (ONF)" : "The whole program", after);
            last_copy = page->length;
        }
        before = after;
    }
}

const char *report_page(const Report *report)
{
    Text page = text_new(report->array_ir->ir->arena);
    const Program *onf = report->derivation->onf;
    const bool has_pictures = is_distributed(onf);
    add_heading(&page, report, has_pictures);
    add_spec_and_reduction(&page, report);
    add_steps(&page, report);
    if (has_exchanges(onf)) {
        text_append(&page, "<h2 id=\"messages\">Messages</h2>\n");
        html_exchanges(&page, onf, report->single);
    }
    if (has_pictures) {
        text_append(&page, "<h2 id=\"redistributions\">Redistributions</h2>\n");
        html_pictures(&page, find_redistributions(onf, &report->scale));
    }
    text_append(&page, "<h2 id=\"c\">Compiled C</h2>\n");
    add_finding(&page, report->findings[report->derivation->steps.count + 1]);
    text_append(&page, "</body>\n</html>\n");
    return page.chars;
}
