/* A user program. Its own code comes first and ends at `_start`, which is how the kernel tells it
 * from the library's when a report needs a line of the program. */
ENTRY(_start)

PHDRS
{
    text PT_LOAD FLAGS(5);
    data PT_LOAD FLAGS(6);
    tls PT_TLS;
}

SECTIONS
{
    . = 0x40000000;
    .text : {
        LONG(wrappers_end) LONG(variables_end) /* a struct program_header: see kern/debug/backtrace.h */
        *program.o(.text.wrapper-*) /* build/wrappers.py chooses these */
        wrappers_end = .;
        *program.o(.text .text.*)
        KEEP(*(.start))
        *(.text .text.* .library_text)
    } :text
    .rodata : {
        *(.rodata .rodata.*)
        . = ALIGN(4);
        KEEP(*(.checks))
        LONG(0) /* ends the last table of tests/checks/check.h */
        . = ALIGN(4);
        explore_facts = .;
        *(.explore_facts)
        explore_facts_end = .;
        init_array_start = .;
        /* A gcc for bare machines, such as i686-elf-gcc, may call these .ctors and .dtors. */
        KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*) SORT_BY_INIT_PRIORITY(.ctors.*)))
        KEEP(*(.init_array .ctors))
        init_array_end = .;
        fini_array_start = .;
        KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array.*) SORT_BY_INIT_PRIORITY(.dtors.*)))
        KEEP(*(.fini_array .dtors))
        fini_array_end = .;
    } :text

    . = ALIGN(4096);
    .tdata : { *(.tdata .tdata.*) } :data :tls
    .tbss : { *(.tbss .tbss.*) } :data :tls
    tls_image = ADDR(.tdata);
    tls_image_end = ADDR(.tdata) + SIZEOF(.tdata);
    tls_end = ADDR(.tbss) + SIZEOF(.tbss);
    tls_alignment = MAX(ALIGNOF(.tdata), ALIGNOF(.tbss));
    .data : { *(.data .data.*) } :data
    .bss : {
        *(.bss .bss.* COMMON)
        variables_end = .;
        *(.explore_port)
        explore_nodes = .;
        . += 3; /* see build/rewrite/facts.py */
        *(.explore_nodes)
        explore_nodes_end = .;
    } :data

    /DISCARD/ : { *(.note .note.* .comment .eh_frame) }
}
