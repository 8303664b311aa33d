#include "lower/unknown.h"

#include <ctype.h>
#include <string.h>

#include "lower/catalogue.h"
#include "lower/library.h"

/* Octave's functions that are left out. Each name has a space on both sides. */
static const struct {
    const char *reason, *names;
} LEFT_OUT[] = {
    {"moac has no cell arrays",
     " cell cellfun cell2mat num2cell mat2cell cellstr iscellstr celldisp strsplit strjoin "
     "nthargout varargin varargout "},
    {"moac has no structs or objects",
     " struct isfield fieldnames rmfield setfield getfield structfun struct2cell cell2struct "
     "orderfields inputParser containers MException "},
    {"all code must be known at compile time",
     " eval evalc evalin assignin inline str2func func2str str2num inputname run source who whos "},
    {"the generated code does no input or output",
     " disp display fdisp printf fprintf puts fputs fwrite fread fopen fclose fflush fgetl fgets "
     "fscanf input keyboard load save csvread csvwrite dlmread dlmwrite textscan fileread imread "
     "imwrite audioread audiowrite wavread sound soundsc warning format more clc system getenv "
     "pause beep cd addpath "},
    {"numbers are turned into text and back only in the message of an error or an assert",
     " sprintf num2str int2str mat2str str2double sscanf "},
    {"the generated code does not plot",
     " plot plot3 stem stairs bar hist scatter semilogx semilogy loglog polar mesh surf contour "
     "image imagesc imshow figure subplot hold grid axis title xlabel ylabel zlabel xlim ylim "
     "legend colorbar colormap drawnow close clf gca gcf "},
    {"results must follow from the arguments; pass random numbers in",
     " rand randn randi rande randg randp randperm rng "},
    {"results must follow from the arguments, and not from the time",
     " tic toc clock cputime time now date etime "},
    {"the classes are double, logical and char",
     " single int8 int16 int32 int64 uint8 uint16 uint32 uint64 intmax intmin cast typecast "
     "idivide bitcmp "},
    {"all arrays are dense", " sparse speye spdiags spalloc spones sprand "},
    {"errors end the call and cannot be caught", " lasterr lasterror rethrow onCleanup "},
    {"it is not among moac's builtins; a function file of that name beside the spec would be used",
     " accumarray airy besseli besselj besselk bessely beta butter cart2pol chol circulant cond "
     "convn corr cov cplxpair cumtrapz czt dct dct2 deconv del2 dftmtx downsample eig eigs erf "
     "erfc erfinv expm fftconv fftfilt filter2 filtfilt fir1 fminsearch freqz fwht fzero gamma "
     "gammaln gradient hadamard hess hilb hilbert histc idct idct2 ifwht integral interp1 interp2 "
     "intersect invhilb kaiser legendre lgamma linsolve logm lookup lu magic mode null ode45 orth "
     "pascal perms pinv pol2cart poly polyder polyfit polyint qr quad rank rat rcond regexp "
     "regexprep resample roots rref schur setdiff setxor sortrows spline sqrtm strcat strfind "
     "strncmp strrep strtrim svd trapz union unwrap upsample vander vecnorm xcorr "},
};

enum { MAX_COMPARED = 64 };

static int least_of(int a, int b)
{
    return a < b ? a : b;
}

/* The edits that turn one into the other. A swap of neighbours is one, and case is free. */
static int distance_between(const char *a, const char *b)
{
    const int rows = (int)strlen(a), columns = (int)strlen(b);
    if (rows >= MAX_COMPARED || columns >= MAX_COMPARED)
        return MAX_COMPARED;
    int edits[MAX_COMPARED][MAX_COMPARED] = {{0}};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            edits[i][j] = i + j;
            if (i == 0 || j == 0)
                continue;
            const bool differ =
                tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            edits[i][j] = least_of(edits[i - 1][j - 1] + differ,
                                   least_of(edits[i - 1][j], edits[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                edits[i][j] = least_of(edits[i][j], edits[i - 2][j - 2] + 1);
        }
    return edits[rows][columns];
}

/* Null if none is near. Of equally near ones, the user's own come first. */
static const char *nearest_name(Lowering *lw, const char *name, Variables own)
{
    const AstFile *file = lw->scope.frame->callee.unit->file;
    for (int k = 0; k < file->functions.count; k++)
        add_variable(lw->arena, &own, file->functions.items[k].name.text);
    const Catalogue builtins = all_builtins(lw->arena);
    for (int k = 0; k < builtins.count; k++)
        add_variable(lw->arena, &own, builtins.items[k].name);
    const char *nearest = NULL;
    int limit = least_of(((int)strlen(name) + 1) / 4, 2);
    for (int k = 0; k < own.count; k++) {
        const int distance = distance_between(name, map_name_at(own, k));
        if (distance <= limit) {
            nearest = map_name_at(own, k);
            limit = distance - 1;
        }
    }
    return nearest;
}

static void refuse_if_left_out(Lowering *lw, const char *name)
{
    const char *spaced = arena_printf(lw->arena, " %s ", name);
    for (int k = 0; k < COUNT_OF(LEFT_OUT); k++)
        if (strstr(LEFT_OUT[k].names, spaced))
            refuse_outright(
                lw, arena_printf(lw->arena, "'%s' is not supported: %s", name, LEFT_OUT[k].reason));
}

_Noreturn void refuse_unknown(Lowering *lw, const char *name, Variables own)
{
    refuse_if_left_out(lw, name);
    const char *nearest = nearest_name(lw, name, own);
    if (nearest)
        refuse_outright(
            lw, arena_printf(lw->arena, "'%s' is not defined; did you mean '%s'?", name, nearest));
    refuse_outright(
        lw, arena_printf(
                lw->arena,
                "'%s' is not a variable, a function that moac finds or a supported builtin", name));
}

void check_fixed_signature(Lowering *lw, const AstFunction *function)
{
    const AstNames lists[] = {function->parameters, function->results};
    for (int k = 0; k < COUNT_OF(lists); k++) {
        const AstName *last = lists[k].count > 0 ? &lists[k].items[lists[k].count - 1] : NULL;
        if (last && strcmp(last->text, k == 0 ? "varargin" : "varargout") == 0) {
            lw->span = last->span;
            refuse_if_left_out(lw, last->text);
        }
    }
}
