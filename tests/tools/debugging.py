"""Drives a real GDB, through tools/syncore, and cuts its output up by command."""
import re
import subprocess

from conftest import ROOT, SYNCORE

PROMPT = "(gdb) "


def debug(words, *commands, command="debug", batch=False):
    """Returns what each command printed, the program's own output included. The commands are typed
    at GDB's prompt, or given with -batch, where it runs them in quite another way."""
    script = [word for each in commands for word in ("-ex", f'printf "{PROMPT}"', "-ex", each)]
    arguments = ["-batch", *script] if batch else ["-ex", "set width 0"]
    done = subprocess.run([SYNCORE, command, *map(str, words), "--", "-nx", *arguments], cwd=ROOT,
                          input="".join(each + "\n" for each in commands), stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, encoding="utf-8", timeout=120)
    outputs = done.stdout.split(PROMPT)[1:None if batch else -1]
    assert len(outputs) == len(commands) and "Python Exception" not in done.stdout, done.stdout
    return outputs


def functions(backtrace):
    return re.findall(r"^#\d+ +(?:0x\w+ in )?(<.*?>|\w+)", backtrace, re.M)


def source_line(output):
    """The line at which a command stopped, without its number."""
    return re.findall(r"^\d+\t\s*(.*)$", output, re.M)[-1]


def value(output):
    return output.partition(" = ")[2].strip()
