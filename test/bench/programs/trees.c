// Builds one large tree that stays alive, then makes and drops a mirror image of each of its small subtrees.
#include "support.h"

typedef struct Tree {
    struct Tree *left;
    int64_t label;
    struct Tree *right;
} Tree;

static Tree *node(Tree *left, int64_t label, Tree *right) {
    Tree *tree = allocate_node(sizeof *tree);
    *tree = (Tree){left, label, right};
    return tree;
}

static void free_tree(Tree *tree) {
    if (!tree)
        return;
    free_tree(tree->left);
    free_tree(tree->right);
    recycle_node(tree);
}

static Tree *build(int64_t depth, int64_t label) {
    return depth == 0 ? NULL : node(build(depth - 1, 2 * label), label, build(depth - 1, 2 * label + 1));
}

static Tree *mirror(const Tree *tree) {
    return tree ? node(mirror(tree->right), tree->label, mirror(tree->left)) : NULL;
}

static int64_t checksum(const Tree *tree) {
    return tree ? (3 * checksum(tree->left) + tree->label + checksum(tree->right)) & 0xffffff : 1;
}

static int64_t sum_of_mirrors(const Tree *tree, int64_t descent) {
    if (!tree)
        return 0;
    if (descent > 0)
        return sum_of_mirrors(tree->left, descent - 1) + sum_of_mirrors(tree->right, descent - 1);
    Tree *image = mirror(tree);
    int64_t sum = checksum(image);
    free_tree(image);
    return sum;
}

int main(void) {
    int64_t depth = read_int();
    Tree *tree = build(depth, 1);
    print_int(sum_of_mirrors(tree, depth / 2));
    print_int(checksum(tree));
}
