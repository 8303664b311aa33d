/* Digests: a few bits for each name that a statement uses in some way, its blocks included. A
 * search passes over a statement whose digest lacks the bits of what it looks for. */
#ifndef MOAC_IR_DIGEST_H
#define MOAC_IR_DIGEST_H

#include "ir/walk.h"

/* Visits the names that a statement itself uses in that way, perhaps several times. A binding is
 * that of a variable, an index of a reduction or an array. */
typedef void NameVisitor(const char *name, void *context);
void visit_own_names(const Stmt *stmt, Use use, NameVisitor *visit, void *context);

/* The bits of USE_KIND: kinds of statement, kinds of loop, and these. */
typedef enum {
    TRAIT_SERIAL_REDUCTION, /* in no loop that is dealt to a level */
    TRAIT_OVERLAP,          /* a loop on ranks that ends in a move */
    TRAIT_SPREAD_MOVE,
    TRAIT_LOAN,
} Trait;
uint64_t kind_bit(StmtKind kind);
uint64_t loop_bit(LoopKind kind);
uint64_t trait_bit(Trait trait);
uint64_t own_kinds(const Stmt *stmt);

enum { DIGESTS_PER_OPERATION = 4 }; /* of support/effort.h */

uint64_t stmt_digest(const Stmt *stmt, Use use);
bool may_use(const Stmt *stmt, Use use, uint64_t bits);
bool may_access(const Stmt *stmt, uint64_t bits); /* read or write */

/* Just past the last statement that uses the array, or 0. */
int end_of_uses(Block block, const Array *array);

/* As stmt_any, for a test that can hold only where the digest has all these bits. */
bool stmt_any_with(Block block, Use use, uint64_t bits, StmtTest *test, void *context);

#endif
