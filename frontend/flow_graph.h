// The constraint graph of the flow analysis. A node holds the values that can arrive at one place, and passes each on
// to its uses, which may add further uses: a projection, for one, connects the field of every record that reaches it.
#ifndef GTFL_FLOW_GRAPH_H
#define GTFL_FLOW_GRAPH_H

#include "gtfl/flow.h"

typedef struct Node Node;
typedef struct Site Site;

// A value, as far as the analysis tells values apart.
typedef struct {
    const Evidence *evidence;
    Site *site;      // NULL for a base type other than data
    const Type *own; // the type that it was made at, less the arguments applied
    uint32_t applied;
} Member;

// An allocation site, or a data type. Sites that meet are united, and then hold the same values in their slots.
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

typedef enum { USE_FLOW, USE_PROJECT, USE_READ, USE_WRITE, USE_APPLY, USE_COMPARE } UseKind;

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
    };
} Use;

struct Node {
    LIST(Member) members;
    LIST(Use) uses;
    bool is_any, is_fixed, is_queued;
    const ValueSet *set;
};

typedef struct {
    Node *node;
    const ValueSet **values;
} Annotation;

typedef struct {
    Arena arena;
    size_t set_limit; // a node with more members holds any value
    int64_t budget;
    LIST(Node *) queue;
    LIST(Site *) sites;
    LIST(Annotation) annotations;
    Map nodes;           // (base type or variable, NULL) -> node
    Node escaped, shown; // sinks
} Graph;

// ---- Nodes and sites (flow_graph.c)

Node *new_node(Graph *graph);
// The node for a term of this type. A base type has a single node, which never changes.
Node *node_of_type(Graph *graph, const Type *type);
Site *data_site(Graph *graph, const Type *type);
Site *new_site(Graph *graph, const Type *type, const void *layout, size_t slot_count);
Site *class_of(Site *site);
void add_member(Graph *graph, Node *node, Member member);
void add_any(Graph *graph, Node *node, const Type *type);
void add_use(Graph *graph, Node *node, Use use);
void add_flow(Graph *graph, Node *from, Node *to);
void escape(Graph *graph, Site *site);

// ---- Solving (flow_solve.c), the constraints of terms (flow_terms.c) and the outcome (flow_result.c)

void show_member(Graph *graph, Member member);
// Returns false if the budget runs out.
bool solve(Graph *graph);
void constrain_program(Graph *graph, Program *program);

#endif
