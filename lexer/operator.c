#include "lexer/operator.h"

const char *ast_operator_text(AstOperator op)
{
#define SPELLING(name, spelling) spelling,
    static const char *const spellings[] = {AST_OPERATORS(SPELLING)};
    return spellings[op];
}
