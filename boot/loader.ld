/* The boot sector and the loader are one program, whose bytes are the first sectors of the disk. */
ENTRY(boot_sector)

PHDRS
{
    disk PT_LOAD FLAGS(5);
}

SECTIONS
{
    . = 0x7c00;
    .text : {
        *(.boot_sector)
        *(.loader_start)
        *(.text .text.* .rodata .rodata.* .data .data.*)
    } :disk

    . = 0x10000;
    .bss (NOLOAD) : {
        variables_start = .;
        *(.bss COMMON)
    } :NONE
    variables_size = SIZEOF(.bss);

    /DISCARD/ : { *(.note .note.* .comment .eh_frame) }
}
