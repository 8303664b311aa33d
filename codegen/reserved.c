#include "codegen/reserved.h"

#include <string.h>

#include "support/text.h"

#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define DIGITS "0123456789"
#define LETTERS CAPITALS "abcdefghijklmnopqrstuvwxyz"

/* Keywords of C and C++, and the macros and types of their headers. */
static const char keywords[] =
    "alignas alignof and and_eq asm auto bitand bitor bool break case catch char class co_await "
    "co_return co_yield compl concept const const_cast consteval constexpr constinit continue "
    "decltype default delete do double dynamic_cast else enum explicit export extern false float "
    "for friend goto if inline int long mutable namespace new noexcept not not_eq nullptr operator "
    "or or_eq private protected public register reinterpret_cast requires restrict return short "
    "signed sizeof static static_assert static_cast struct switch template this thread_local throw "
    "true try typedef typeid typename typeof typeof_unqual union unsigned using virtual void "
    "volatile while xor xor_eq I complex imaginary noreturn errno stdin stdout stderr linux unix "
    "i386 std math_errhandling va_list NULL NAN INFINITY BUFSIZ MAXFLOAT HUGE FILE EOF WEOF CMPLX "
    "CMPLXF CMPLXL NDEBUG NSIG MPI PMPI L_tmpnam P_tmpdir";

/* A variable of one of these names would hide a function that generated code calls. */
static const char called[] =
    "acos acosh asin asinh atan atan2 atanh ceil cos cosh exp expm1 fabs floor hypot log log10 "
    "log1p log2 pow round sin sinh sqrt tan tanh trunc";

/* These, and those above, also come with the endings f and l. */
static const char mathematical[] =
    "cabs cacos cacosh carg casin casinh catan catanh cbrt ccos ccosh cexp cimag clog clog10 conj "
    "copysign cpow cproj creal csin csinh csqrt ctan ctanh drem erf erfc exp10 exp2 fdim finite "
    "fma fmax fmin fmod frexp gamma ilogb isinf isnan j0 j1 jn ldexp lgamma llrint llround logb "
    "lrint lround modf nan nearbyint nextafter nextdown nexttoward nextup pow10 remainder remquo "
    "rint roundeven scalb scalbln scalbn significand sincos tgamma y0 y1 yn";

/* The rest of libc. The last are the stems of its own NAME_create and NAME_destroy. */
static const char library[] =
    "abort abs accept access acct advance alarm aligned_alloc alloca asctime assert atexit atof "
    "atoi atol atoll basename bcmp bcopy bind brk bsearch bzero calloc chdir chmod chown chroot "
    "clearerr clock clone close connect creat crypt ctime daemon daylight difftime dirname div "
    "drand48 dup dup2 ecvt encrypt environ err error errx execl execv execve execvp exit fclose "
    "fcntl fcvt fdopen feof ferror fflush ffs fgetc fgetpos fgets fileno flock fopen fork "
    "fpclassify fprintf fputc fputs fread free freopen fscanf fseek fsetpos fstat fsync ftell "
    "fwrite gcvt getc getchar getcwd getenv getline getopt getpid gets getw glob gmtime index "
    "initstate ioctl isalnum isalpha isascii isatty isblank iscntrl isdigit isfinite isgraph "
    "isgreater isless islower isnormal isprint ispunct isspace isunordered isupper isxdigit kill "
    "labs ldiv link listen llabs lldiv localtime lockf longjmp lrand48 lseek madvise main malloc "
    "memchr memcmp memcpy memmove memset mkdir mkstemp mktime mmap munmap nice offsetof open pause "
    "pclose perror pipe poll popen posix_memalign pread printf putc putchar putenv puts putw "
    "pwrite qsort raise rand random read realloc realpath recv remove rename revoke rewind rindex "
    "rmdir sbrk scanf select send setbuf setenv setjmp setstate setvbuf shutdown signal signbit "
    "signgam sleep snprintf socket splice sprintf srand srandom sscanf stat step strcat strchr "
    "strcmp strcoll strcpy strcspn strdup strerror strftime strlen strncat strncmp strncpy strpbrk "
    "strrchr strsep strspn strstr strtod strtof strtok strtol strtoul swab symlink sync syscall "
    "sysconf syslog system tee time times timezone tm tmpfile tmpnam toascii tolower toupper "
    "truncate uint ulong umask uname ungetc unlink ushort usleep va_arg va_end va_start valloc "
    "vfork vfprintf vprintf vsnprintf vsprintf wait warn write "
    "cnd epoll io memfd moa MOA mtx pthread sem thrd timer timerfd tss";

static bool is_listed(const char *list, const char *name, size_t length)
{
    while (*list) {
        const size_t word = strcspn(list, " ");
        if (word == length && strncmp(list, name, length) == 0)
            return true;
        list += word + (list[word] == ' ');
    }
    return false;
}

/* Such as M_PI, INT_MAX, ERANGE and SIGINT, but not N, LU or L_2. */
static bool looks_like_macro(const char *name)
{
    const size_t length = strlen(name);
    if (strspn(name, CAPITALS DIGITS "_") < length)
        return false;
    const char *underscore = strchr(name, '_');
    if (underscore)
        return strpbrk(underscore, CAPITALS) != NULL;
    return (name[0] == 'E' && length > 3) || !strcmp(name, "EIO") || starts_with(name, "SIG");
}

/* How the macros of the system's headers start, before a digit or an underscore. */
static const char macro_families[] =
    "ADJ AIO ARG ATOMIC BC BIG BOOL BYTE CHAR CHARCLASS CLK CLOCK CLOCKS CLONE COLL CPU DBL DEC "
    "DECIMAL DELAYTIMER EXIT EXPR F FD FE FILENAME FLT FOPEN FP HOST HUGE INT INTMAX INTPTR IOV L "
    "LC LDBL LINE LITTLE LLONG LOGIN LONG M MADV MAP MATH MAX MB MOD MQ NAME NGROUPS NL O PATH PDP "
    "PIPE POSIX PROT PTHREAD PTRDIFF R RAND RE RENAME RTSIG S SCHAR SCHED SEEK SEM SHRT SIG SIZE "
    "SSIZE STA STDERR STDIN STDOUT TIME TIMER TMP TTY UCHAR UINT UINTMAX UINTPTR ULLONG ULONG "
    "USHRT W WCHAR WINT WORD X XATTR";

/* A variable may be renamed on suspicion, but a function such as FFT_DIT keeps its name. */
static bool is_of_macro_family(const char *name)
{
    return !strchr(name, '_') || is_listed(macro_families, name, strspn(name, CAPITALS));
}

static bool is_claimed(const char *name)
{
    static const char *const prefixes[] = {"moa_",  "MOA_", "MPI_", "PMPI_", "OMPI_", "OPAL_",
                                           "ompi_", "omp_", "kmp_", "M_LOG", "M_LN",  "M_PI"};
    const size_t length = strlen(name);
    for (int k = 0; k < COUNT_OF(prefixes); k++)
        if (starts_with(name, prefixes[k]))
            return true;
    return is_listed(keywords, name, length) || is_listed(called, name, length) ||
           (length > 4 && !strcmp(name + length - 2, "_t") && !starts_with(name, "pow2_"));
}

bool is_usable_c_name(const char *name)
{
    const size_t length = strlen(name);
    if (length == 0 || !strchr(LETTERS, name[0]) || strspn(name, LETTERS DIGITS "_") < length)
        return false;
    const size_t root = length - (strchr("fl", name[length - 1]) != NULL);
    return !is_claimed(name) && !(looks_like_macro(name) && is_of_macro_family(name)) &&
           !is_listed(library, name, length) && !is_listed(mathematical, name, length) &&
           !is_listed(mathematical, name, root) && !is_listed(called, name, root);
}

const char *harmless_name(Arena *arena, const char *stem)
{
    char *name = arena_printf(arena, "%s%s", *stem && strchr(LETTERS, *stem) ? "" : "v", stem);
    for (char *c = name; *c; c++)
        if (!strchr(LETTERS DIGITS, *c))
            *c = '_';
    return is_claimed(name) || looks_like_macro(name) ? arena_printf(arena, "%s_", name) : name;
}
