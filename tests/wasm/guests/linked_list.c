// Sorts by inserting into a linked list.
#include <stddef.h>

struct node {
    int value;
    struct node *next;
};

static struct node pool[16];

void linked_list(const int *v, int *s, int n) {
    struct node *head = NULL;
    for (int i = 0; i < n; i++) {
        struct node **link = &head;
        while (*link && (*link)->value < v[i]) link = &(*link)->next;
        pool[i].value = v[i];
        pool[i].next = *link;
        *link = &pool[i];
    }
    for (struct node *at = head; at && n-- > 0; at = at->next) *s++ = at->value;
}
