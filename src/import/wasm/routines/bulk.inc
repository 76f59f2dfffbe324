; Whole ranges of the memory or of a table. The caller has checked them.
;
; The loops count up from 0 where they can, so that only the last step depends on a length that is
; not known.

; Copies argument2 elements from source[argument1] on to target[argument0] on. They may overlap.
.macro copy_range target, source
.data   i
        LOAD argument2
        JMPZ done
        LOAD argument0
        SUB argument1
        JLTU argument2, backward    ; the target starts inside the source
        LOAD #0
up:     STORE i
        LOAD source[argument1 + i]
        STORE target[argument0 + i]
        LOAD i
        ADD #1
        JLTU argument2, up
        JMP done
backward:
        LOAD argument2
down:   SUB #1
        STORE i
        LOAD source[argument1 + i]
        STORE target[argument0 + i]
        LOAD i
        JMPNZ down
done:
.endm

; Sets argument2 elements, from target[argument0] on, to argument1.
.macro fill_range target
.data   i
        LOAD argument2
        JMPZ done
        LOAD #0
up:     STORE i
        LOAD argument1
        STORE target[argument0 + i]
        LOAD i
        ADD #1
        JLTU argument2, up
done:
.endm

; Adds argument0 pages, and gives how many there were, or -1. New pages have never been written.
.macro grow_memory size, PAGE_BITS, CAPACITY
.data   pages
        LOAD size
        SHR #PAGE_BITS
        STORE pages
        LOAD argument0
        SHL #PAGE_BITS
        ADD size
        JGTU #CAPACITY, refused
        STORE size
        LOAD pages
        JMP done
refused:
        LOAD #0xFFFF_FFFF
done:
.endm

; Adds argument1 elements that are argument0, and gives how many there were, or -1.
.macro grow_table table, size, CAPACITY
.data   element
        LOAD argument0
        STORE element
        LOAD size
        STORE argument0
        LOAD argument1
        STORE argument2
        ADD size
        JGTU #CAPACITY, refused
        STORE size
        LOAD element
        STORE argument1
        fill_range table
        LOAD argument0
        JMP done
refused:
        LOAD #0xFFFF_FFFF
done:
.endm
