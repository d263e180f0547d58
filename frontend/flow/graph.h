// The constraint graph of the flow analysis.
//
// The analysis runs the program on sets. A node stands for one place, such as a term, a parameter or a field, and holds
// the values that can arrive there. It passes each on to its uses, which may add further uses: a projection, for one,
// connects the field of every record that reaches it. A value is known only by its evidence and the site that made it,
// so there are finitely many, and casts are run by the very composition that the runtime uses.
//
// Two things keep the sets small. Sites of one layout that meet in a node are united, and from then on count as one.
// And a node with too many members gives up and holds any value; what it held has then escaped, to code that may do
// anything with it that its type allows.
#ifndef GTFL_FLOW_GRAPH_H
#define GTFL_FLOW_GRAPH_H

#include "gtfl/flow.h"

// The budget counts comparisons of members, and these take about as long as so many.
enum { COST_OF_USE = 4, COST_OF_GROWTH = 32 };

typedef struct Node Node;
typedef struct Site Site;

// A value, as far as the analysis tells values apart.
typedef struct {
    const Evidence *evidence;
    Site *site;      // NULL for a base type other than data
    const Type *own; // the type that it was made at, less the arguments applied
    uint32_t applied;
} Member;

// An allocation site, or all those of a data type. Sites that meet are united, and then hold the same values in their
// slots.
struct Site {
    Site *parent, *next; // the representative of its class; the ring of that class
    size_t class_size;
    const Type *type;
    const void *layout; // sites of one kind can be united if this is the same
    Node **slots;
    uint32_t slot_count;
    Term *lambda;
    bool is_escaped, is_observed, is_reflected;
    LIST(Member) shown;
    LIST(Site *) observers; // whose derived casts change this site's evidence
    Shape *shape;
};

typedef struct {
    Site *source, *result;
} UpdateCase;

// What one update has made of the records that reach it.
typedef struct {
    const Term *term;
    Node **parts, *result;
    LIST(UpdateCase) cases; // one for each set of labels
    size_t member_count;
    bool is_left_to_runtime;
} Update;

typedef enum {
    USE_FLOW,
    USE_PROJECT,
    USE_READ,
    USE_WRITE,
    USE_APPLY,
    USE_COMPARE,
    USE_SLOT, // takes a constructor's field
    USE_TEST, // a flow that drops the values on which its cast fails
    USE_LOOK, // fetches every part that its type gives a type
    USE_UPDATE,
} UseKind;

typedef struct {
    UseKind kind;
    bool has_cast, has_seen_any;
    uint32_t seen;
    Node *target;
    // A flow passes only values of this type, if there is one; a projection, read or call gives a value of it; a write
    // takes one.
    const Type *type;
    union {
        struct {
            const Evidence *evidence;
            Site *owner; // from whose evidence the cast is derived
        };
        struct {
            Node *operand; // the argument, or the value to write
            const Type *operand_type;
        };
        const char *label;
        size_t slot;
        Update *update;
    };
} Use;

struct Node {
    LIST(Member) members;
    LIST(Use) uses;
    bool is_any, is_fixed, is_queued;
    bool is_raw; // the element of cells of a uniform type
    const ValueSet *set;
};

typedef struct {
    Node *node;
    const ValueSet **values;
} Answer;

typedef struct {
    Arena arena;
    size_t set_limit; // a node with more members holds any value
    int64_t budget;
    FlowKind kind;
    LIST(Node *) queue;
    size_t solved; // of the queue
    LIST(Site *) sites;
    LIST(Answer) answers;
    LIST(Update *) updates;
    Map nodes; // (base type or variable, NULL) -> node; (type, a test's result) -> the parts that it sees at that type
    Map landings;        // (point, NULL) -> arm
    Node escaped, shown; // sinks
} Graph;

// ---- Nodes and sites (graph.c)

Node *new_node(Graph *graph);
// Whether all values of the type count as one member. The local analysis has no time to tell generic ones apart.
bool is_uniform(const Graph *graph, const Type *type);
// The node for a term of this type. A uniform type has a single node, which never changes.
Node *node_of_type(Graph *graph, const Type *type);
// It stands for all values of a uniform type, and for the escaped ones of any other base type.
Member usual_member(Graph *graph, const Type *base);
// Sites of records with the same labels have the same layout.
Site *new_record_site(Graph *graph, const Type *type);
Site *new_site(Graph *graph, const Type *type, const void *layout, size_t slot_count);
Site *class_of(Site *site);
void add_member(Graph *graph, Node *node, Member member);
void add_any(Graph *graph, Node *node, const Type *type);
void add_use(Graph *graph, Node *node, Use use);
void add_flow(Graph *graph, Node *from, Node *to);
void escape(Graph *graph, Site *site);

// ---- Updates (update.c)

void update_member(Graph *graph, Update *update, Member record);
void leave_to_runtime(Graph *graph, Update *update);

// ---- Solving (solve.c), the constraints of terms (constraints.c) and the outcome (result.c)

void show_member(Graph *graph, Member member);
// Returns false if the budget runs out. It can then be resumed.
bool solve(Graph *graph);
Node *constrain(Graph *graph, Term *term);
void constrain_exports(Graph *graph, const Program *program);

#endif
