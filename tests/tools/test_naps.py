"""A random number that only says how long to sleep is no obstacle to a proof. Any other is."""
import json
import re
import subprocess

import pytest

from syncore_tool.build.builder import Build
from syncore_tool.build.programs import find_program
from syncore_tool.host.requirements import find_toolchain

HEADERS = "".join(f"#include <{name}.h>\n" for name in "pthread stdio stdlib time unistd".split())
IDLE = {
    "plain": "sleep(rand() % 3);",
    "scaled": "usleep((double)random() / RAND_MAX * 1000); usleep(rand() % 7 * 99 + 1);",
    "announced": 'int t = rand() % 4 + 1; printf("%d of %d\\n", t, n); sleep(t);',
    "in_a_loop": "for (int i = 0; i < n; i++) { int t = rand(); n--; if (n) usleep(t); }",
    "seed": "srand(time(NULL));",
}
USED = {
    "stored": "n = rand();",
    "tested": "if (rand() % 2) sleep(1);",
    "tested_later": "int t = rand() & 3; sleep(t); while (n) if (t) n--;",
    "as_an_index": "sleep(table[rand() % 2]);",
    "passed_on": "use(rand(), sleep(1));",
    "passed_below_a_sleep": "use(sleep(1), rand());",
    "divisor": "sleep(100 / rand());",
    "by_address": "int t = rand(); use((int)&t, 0);",
    "half_overwritten": "union { int t; char c; } u; u.t = rand(); u.c = 0; n = u.t;",
    "wide": "long long t = (long long)rand() * rand(); n = t >> 32;",
    "returned": "return rand();",
    "printed_length": 'n = printf("%d", rand());',
    "time_kept": "n = time(NULL);",
    "time_stored": "srand(time((time_t *)table));",
}


@pytest.fixture(scope="module")
def drawing(tmp_path_factory):
    """The functions that can still come to a call of rand, random or time."""
    source = tmp_path_factory.mktemp("naps") / "naps.c"
    source.write_text(HEADERS + "int n, table[2]; void use(int a, int b) {}\nint main(void) {}\n"
                      + "".join(f"int {name}(void) {{ {body} return 0; }}\n"
                                for name, body in {**IDLE, **USED}.items()))
    [module] = Build("explore").image([find_program([str(source)])]).modules.values()
    listing = subprocess.run([find_toolchain().tool("objdump"), "-d", module], check=True,
                             capture_output=True, text=True).stdout
    bodies = dict(re.findall(r"<(\w+)>:\n((?:.+\n)+)", listing))
    skipped = r"mov +\$0x0,%eax\n.*test +%eax,%eax\n.*\tje .*\n(.*\n)*?.*call.*"
    return {name for name in {**IDLE, **USED}
            if re.search(r"<(rand|random|time)>", re.sub(skipped, "", bodies[name]))}


def test_only_the_calls_that_cannot_matter_are_dropped(drawing):
    assert drawing == set(USED)


def test_endless_program_with_random_naps_is_proved(syncore, c_file):
    source = c_file(HEADERS + """
        pthread_mutex_t lock;
        void *visit(void *unused) {
            for (;;) { pthread_mutex_lock(&lock); sleep(rand() % 3); pthread_mutex_unlock(&lock); }
        }
        int main(void) { pthread_t t; srand(time(0)); pthread_create(&t, 0, visit, 0); visit(0); }
        """)
    done = syncore("explore", source, "--json", "--search", "states", "--states", 1000)
    assert json.loads(done.stdout)["verdict"] == "exhausted"
