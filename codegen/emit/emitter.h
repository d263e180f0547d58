// The state and the vocabulary that the writers of IR share.
#ifndef GTFL_EMITTER_H
#define GTFL_EMITTER_H

#include "gtfl/emit.h"

typedef LIST(LLVMValueRef) Operands;

// A value in registers, in the form that its set has. The set is empty only in code that cannot run.
typedef struct {
    const ValueSet *set;
    LLVMValueRef words[MAX_WORDS];
    const Term *maker; // with -fblame=exact, of a value of a base type: the earliest term known to give it
} Value;

// Where branches meet.
typedef struct {
    LLVMBasicBlockRef block;
    Value value;
} Merge;

// Where the jumps to a join arrive, with a phi for each word of each value.
typedef struct {
    LLVMBasicBlockRef block;
    Value *values;
} Landing;

// The function being written.
typedef struct {
    LLVMValueRef code;
    const Shape *shape; // NULL at the top level
    Map values; // (variable, NULL) -> value; (new ref, NULL) -> its storage outside the heap; (point, NULL) -> landing
    LLVMValueRef pending;   // the evidence that waits on the result, if the function takes it
    LLVMBasicBlockRef loop; // where a tail call of the function itself jumps to
    Operands parameters;    // which are then phis
    size_t term_count;
    const LoopBounds *bounds;   // of the loop being written, in its probes and its copy without checks
    LLVMBasicBlockRef bail_out; // in the probes: where a failure leads
    LLVMBasicBlockRef handler;  // in the subject of a catch: where an error leads
    const char *name;           // for messages; NULL in the compiler's own code
    Span position;
    bool is_compact;
    bool runs_once; // The term being written is in no loop, and its function is called at most once.
    bool is_in_copy, is_in_formula;
    bool is_failing; // the term being written ends in an error
    bool has_source; // its calls are calls in the source
} Frame;

// A function that has been declared and is yet to be written.
typedef struct Emitter Emitter;

typedef struct Job {
    void (*write)(Emitter *e, struct Job job);
    LLVMValueRef code;
    const Shape *shape;
    const Function *function;
    const CType *c_type;
} Job;

struct Emitter {
    Arena *arena;
    const Program *program;
    const CodegenOptions *options;
    Diagnostics *diagnostics;
    Flow *flow;
    Plan *plan;
    LLVMContextRef context;
    LLVMModuleRef module;
    LLVMBuilderRef builder;
    LLVMTypeRef i1, i8, i32, i64, f64, ptr, pair, void_type;
    Map runtime;          // (name, NULL) -> function or global
    Map sure, call_sites; // as in Ir
    SourceMap *map;
    Map made;    // what is made once, by the address of what it stands for
    Map globals; // (variable, NULL) -> its value, or the addresses of its words
    LIST(LLVMAttributeRef) target_attributes;
    LIST(Job) jobs;
    LIST(struct ShapeImage *) shapes;
    Strings labels;     // all that the runtime gets to see
    bool makes_records; // the runtime does, for this module
    struct DebugInfo *debug;

    Frame frame;
};

#define OPERANDS(...) (LLVMValueRef[]){__VA_ARGS__}, (unsigned)COUNT_OF(((LLVMValueRef[]){__VA_ARGS__}))

// ---- Instructions, blocks and symbols (builder.c)

LLVMValueRef int64_constant(const Emitter *e, int64_t number);
LLVMValueRef int32_constant(const Emitter *e, uint32_t number);
LLVMValueRef bool_constant(const Emitter *e, bool truth);
LLVMValueRef null_pointer(const Emitter *e);
LLVMValueRef offset_address(Emitter *e, LLVMValueRef base, int64_t offset);
LLVMValueRef stack_slot(Emitter *e, LLVMTypeRef type, const char *name);

LLVMBasicBlockRef new_block(Emitter *e, const char *name);
void enter_block(Emitter *e, LLVMBasicBlockRef block);
// Goes on in a new block if the condition holds, and returns the block for when it does not.
LLVMBasicBlockRef branch(Emitter *e, LLVMValueRef condition, const char *yes, const char *no);
void add_incoming(Emitter *e, LLVMValueRef phi, LLVMValueRef value);
// What is written after this is dead.
void end_reachable_code(Emitter *e);

LLVMValueRef runtime_symbol(const Emitter *e, const char *name);
// In the subject of a catch, a call that may fail is an invoke, and the code goes on in a new block.
// `callee` is the shape of GTFL code, if that is known.
LLVMValueRef build_call(Emitter *e, LLVMTypeRef type, LLVMValueRef code, const Shape *callee, LLVMValueRef *arguments,
                        unsigned count);
LLVMValueRef call_function(Emitter *e, LLVMValueRef function, LLVMValueRef *arguments, unsigned count);
#define CALL_RUNTIME(e, name, ...) call_function(e, runtime_symbol(e, name), OPERANDS(__VA_ARGS__))
// Has the inliner take a call, or every call of a function, to cost nothing and to be rare.
void make_weightless(const Emitter *e, LLVMValueRef call_or_function);
// Calls a runtime function that does not return, unless the condition holds.
void fail_unless(Emitter *e, LLVMValueRef condition, const char *failure, LLVMValueRef *arguments, unsigned count);

LLVMAttributeRef attribute(const Emitter *e, const char *name, uint64_t value);
void add_attribute(const Emitter *e, LLVMValueRef function, const char *name, uint64_t value);
void set_metadata(const Emitter *e, LLVMValueRef instruction, const char *kind, LLVMValueRef *operands, unsigned count);
// These make internal symbols, with the name changed if it would be taken for another symbol's.
LLVMValueRef new_function(Emitter *e, const char *name, LLVMTypeRef type);
LLVMValueRef new_variable_storage(Emitter *e, const char *name, LLVMTypeRef type);
LLVMValueRef new_constant(Emitter *e, const char *name, LLVMValueRef contents);
// Takes the name from any internal symbol that has it, and returns an external one that does, or NULL.
LLVMValueRef claim_symbol(Emitter *e, const char *name);
LLVMValueRef new_external_function(Emitter *e, const char *name, LLVMTypeRef type);
void start_function(Emitter *e, LLVMValueRef code, const Shape *shape);

// ---- Values (value.c)

LLVMTypeRef word_type(const Emitter *e, Word word);
const Form *form_for(const Emitter *e, const ValueSet *set);
Value word_value(Emitter *e, const Type *base, LLVMValueRef word);
Value unit_value(Emitter *e);
Value no_value(Emitter *e);
LLVMValueRef descriptor_of(Emitter *e, Value value);
LLVMValueRef payload_of(Emitter *e, Value value);
// The value must be one of the set's.
Value from_pair(Emitter *e, LLVMValueRef descriptor, LLVMValueRef payload, const ValueSet *set);
Value convert(Emitter *e, Value value, const ValueSet *set);
LLVMValueRef is_one_of(Emitter *e, LLVMValueRef descriptor, const Descriptor *const *members, size_t count);

// For a runtime function that gives a value through a pointer.
LLVMValueRef new_result_slot(Emitter *e);
Value load_result(Emitter *e, LLVMValueRef slot);

Value new_phis(Emitter *e, LLVMBasicBlockRef block, const ValueSet *set);
// The value must have the set of the phis.
void add_to_phis(Emitter *e, Value phis, Value value);
Merge new_merge(Emitter *e, const ValueSet *set, const char *name);
void jump_to(Emitter *e, Merge *merge, Value value);
Value enter_merge(Emitter *e, const Merge *merge);

// ---- Memory (memory.c)

// Accesses with different tags never alias. Without a shape, the tag is that of all cells.
typedef LLVMValueRef AliasTag;
AliasTag cells_tag(Emitter *e, const Shape *shape);
AliasTag named_tag(Emitter *e, const char *name);

LLVMValueRef load_word(Emitter *e, LLVMValueRef address, Word word, AliasTag tag);
void store_word(Emitter *e, LLVMValueRef address, LLVMValueRef word, AliasTag tag);
Value load_value(Emitter *e, LLVMValueRef address, const ValueSet *set, AliasTag tag);
void store_value(Emitter *e, LLVMValueRef address, Value value, AliasTag tag);
LLVMValueRef allocate(Emitter *e, LLVMValueRef size, GtflContents contents);
LLVMValueRef box(Emitter *e, const Layout *layout, LLVMValueRef *words);
Value new_object(Emitter *e, const ValueSet *set, const Layout *layout, LLVMValueRef header, const Value *slots);
Value slot_value(Emitter *e, Value object, const Layout *layout, size_t slot);
// A tag lies in the low bits of an object's address. An object that holds nothing is just its tag.
LLVMValueRef add_tag(Emitter *e, LLVMValueRef object, const Layout *layout, size_t tag);
LLVMValueRef remove_tag(Emitter *e, LLVMValueRef pointer, const Layout *layout, size_t tag);
LLVMValueRef read_tag(Emitter *e, LLVMValueRef pointer);

// ---- What the collector is kept from seeing (retention.c)

typedef struct {
    Value value;
    LLVMValueRef slots[MAX_WORDS]; // NULL for a word that stays in its register
} Parked;

Parked park(Emitter *e, Value value);
Value fetch(Emitter *e, const Parked *parked, bool is_last_use);
bool needs_own_frame(Emitter *e, const Shape *callee);
void clear_dead_words(Emitter *e);

// ---- The runtime's constants and caches (metadata.c)

LLVMValueRef text_constant(Emitter *e, const char *text);
LLVMValueRef string_constant(Emitter *e, const Bytes *string);
LLVMValueRef place_constant(Emitter *e, Span span);
LLVMValueRef type_image(Emitter *e, const Type *type);
// The labels that the constants so far mention, and then NULL.
LLVMValueRef label_table(Emitter *e);
// The descriptors of the base types, by kind.
LLVMValueRef base_table(Emitter *e);
// The evidence that the source map refers to.
LLVMValueRef evidence_table(Emitter *e);
LLVMValueRef update_site(Emitter *e, const Term *update);
LLVMValueRef descriptor_constant(Emitter *e, const Descriptor *descriptor);
// For -fblame=exact: a base type's descriptor for the values of one term, and the term that makes a shape's.
LLVMValueRef marked_descriptor(Emitter *e, const Descriptor *descriptor, const Term *maker);
void mark_shape(Emitter *e, const Term *maker);
LLVMValueRef check_object(Emitter *e, const Cast *cast);
LLVMValueRef access_site(Emitter *e, const Term *term);
// For `count` arguments, given one by one at the `single` sites if there are several.
LLVMValueRef call_site(Emitter *e, const Term *apply, LLVMValueRef *single, size_t count);
// Writes the tables of the shapes that have none yet, and returns whether there were any.
bool describe_shapes(Emitter *e, size_t *done);
void finish_shapes(Emitter *e);

// ---- Terms (term.c, and a file for each family of terms)

Value emit(Emitter *e, const Term *term);
// Without a merge, the term is in tail position.
void emit_into(Emitter *e, const Term *term, Merge *merge);
Value *emit_parts(Emitter *e, const Term *term);

void bind_value(Emitter *e, const Variable *variable, Value value);
Value variable_value(Emitter *e, const Variable *variable);
Value emit_variable(Emitter *e, const Term *use);
void emit_declaration(Emitter *e, const Term *term);
Value emit_lambda(Emitter *e, const Term *lambda);

// `type` is the value's static type, or NULL. Without a cast this only converts.
Value emit_cast(Emitter *e, Value value, const Type *type, const Cast *cast, const ValueSet *set);
// Goes on where the test has succeeded, with the value as its arm sees it.
Value emit_tested_cast(Emitter *e, Value value, const Term *test, LLVMBasicBlockRef otherwise);
// Tells the user, who asked with -Rchecks or -fprofile-checks, of a check that has to run.
void note_check(Emitter *e, Span span, const char *what, Value subject, bool is_cached);

Value emit_call(Emitter *e, const Term *apply);
void emit_tail_call(Emitter *e, const Term *term);
// The arguments are followed by the closure.
LLVMValueRef call_shape(Emitter *e, const Shape *shape, const Value *arguments, LLVMValueRef pending);
Value call_result(Emitter *e, const Shape *shape, LLVMValueRef call);
// Without `pending` this returns the result; with it, it is a tail call.
Value emit_dynamic_call(Emitter *e, const Call *call, LLVMValueRef pending);
LLVMValueRef entry_code(Emitter *e, const Shape *shape);

// The set of a parameter, or past the last of them, of the closure.
const ValueSet *parameter_set(const Shape *shape, size_t index);
LLVMTypeRef code_type(Emitter *e, const Shape *shape);
unsigned calling_convention(const Emitter *e, const Shape *shape);
LLVMValueRef lambda_code(Emitter *e, const Term *lambda);
// The code that a call of this shape goes to, unless it is in the closure.
LLVMValueRef shape_code(Emitter *e, const Shape *shape);
size_t lambda_tag(const Term *lambda);
void describe_code(Emitter *e, const Function *function);
void emit_return(Emitter *e, Value value);
void return_resolved(Emitter *e, Value value, LLVMValueRef pending);
void return_tail_call(Emitter *e, LLVMValueRef call);

Value emit_access(Emitter *e, const Term *term);
void check_bounds(Emitter *e, const Term *access, Value array, LLVMValueRef index);
Value emit_record(Emitter *e, const Term *term);
Value emit_construction(Emitter *e, const Term *term);
void emit_match(Emitter *e, const Term *term, Merge *merge);
Value emit_update(Emitter *e, const Term *term);
// Binds the arm's variables, and writes its body.
void emit_arm(Emitter *e, const Term *arm, const Value *values, Merge *merge);
void emit_join(Emitter *e, const Term *term, Merge *merge);
void emit_jump(Emitter *e, const Term *term);
void emit_catch(Emitter *e, const Term *term, Merge *merge);
Value emit_cells(Emitter *e, const Term *term);
Value emit_fill(Emitter *e, const Term *term);
Value emit_blank_cells(Emitter *e, const Term *term, LLVMValueRef length);
Value emit_range(Emitter *e, const Term *term);
LLVMValueRef array_length(Emitter *e, LLVMValueRef array);
// For a ref, `index` is NULL.
LLVMValueRef cell_address(Emitter *e, LLVMValueRef cells, const Shape *shape, LLVMValueRef index);
Value emit_binary(Emitter *e, const Term *term);
Value emit_primitive(Emitter *e, const Term *term);
// NULL unless this is equal, compare or hash, on values that it can be written out for.
LLVMValueRef emit_known_structure(Emitter *e, Predefined which, const Value *values);
Value emit_extern_call(Emitter *e, const Term *term);
void emit_export(Emitter *e, const Export *export, LLVMValueRef module_record);

// ---- How C passes arguments and results (c_abi.c)

// A pointer for all that is more than a word.
LLVMTypeRef c_word_type(const Emitter *e, const CType *type);
// How a narrow argument or result is widened, or NULL.
LLVMAttributeRef c_extension(const Emitter *e, const CType *type);
// Takes a word for each parameter that is not void. For a struct that is the address of a copy, and a struct that is
// returned goes to one more address.
LLVMValueRef call_c_function(Emitter *e, CSignature c, const LLVMValueRef *words);

// ---- Loops that are written twice (hoisting.c). These come in this order, with a copy after the second and the third.

typedef struct {
    const Term *loop;
    const LoopBounds *bounds; // NULL if there is to be only the copy with checks
    LLVMBasicBlockRef checked, done;
} Copies;

Copies start_probes(Emitter *e, const Term *loop);
void finish_probes(Emitter *e, Copies *copies, LLVMValueRef has_turns, LLVMValueRef first, LLVMValueRef last);
void start_checked_copy(Emitter *e, const Copies *copies);
void finish_copies(Emitter *e, const Copies *copies);

bool is_probed(const Emitter *e, const Term *term);
// Whether the term is probed, and the probes have passed.
bool is_proven(const Emitter *e, const Term *term);
// A call that is probed, as the body of its function.
Value emit_formula(Emitter *e, const Call *call);

// ---- Debug information (debug_info.c). Without -g there is only that of calls, and it does not reach the output.

void start_debug_info(Emitter *e);
void finish_debug_info(Emitter *e);
void debug_function(Emitter *e, const char *name, Span span);
void debug_position(Emitter *e, Span span);
// Ties the instruction to the current position. `callee` is the shape of GTFL code, if that is known.
void debug_call(Emitter *e, LLVMValueRef call, const Shape *callee);
void debug_variable(Emitter *e, const Variable *variable, unsigned parameter_number);
void debug_global(Emitter *e, const Variable *variable, LLVMValueRef global);
// A scope ends when the one that was current before it is restored.
size_t debug_scope(const Emitter *e);
void restore_debug_scope(Emitter *e, size_t scope);

// ---- The runtime's bitcode (runtime_module.c)

void load_runtime(Emitter *e);

#endif
