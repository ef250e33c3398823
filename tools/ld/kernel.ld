/* The kernel runs at the addresses where it is loaded. */
ENTRY(kernel_entry)

PHDRS
{
    text PT_LOAD FLAGS(5);
    data PT_LOAD FLAGS(6);
}

SECTIONS
{
    . = 0x100000;
    kernel_start = .;
    .text : {
        KEEP(*(.multiboot))
        *(.text .text.* .library_text)
        *(.program_text)
    } :text
    .rodata : {
        *(.rodata .rodata.*)
        . = ALIGN(4);
        kernel_programs_start = .;
        KEEP(*(.kernel_programs))
        kernel_programs_end = .;
        explore_listeners_start = .;
        KEEP(*(.explore_listeners))
        explore_listeners_end = .;
        explore_searches_start = .;
        KEEP(*(.explore_searches))
        explore_searches_end = .;
        . = ALIGN(4);
        *(.checks)
        LONG(0) /* ends the last table of tests/checks/check.h */
    } :text

    /* Writable data gets pages of its own: QEMU is slow to write to a page that holds code. */
    . = ALIGN(4096);
    kernel_read_only_end = .;
    .program_data : { *(.program_data) } :data

    /* The explorer rewinds everything from kernel_state_start to kernel_state_end. */
    .data : ALIGN(32) {
        kernel_state_start = .;
        *(.data .data.*)
    } :data
    .bss : {
        *(.bss COMMON)
        . = ALIGN(4096);
        kernel_state_end = .;
        *(.bss.lasting)
        . = ALIGN(4);
        explore_parts_start = .;
        *(.bss.explore_parts)
        explore_parts_end = .;
    } :data
    kernel_end = .;

    /DISCARD/ : { *(.note .note.* .comment .eh_frame .init_array* .ctors*) }
}
