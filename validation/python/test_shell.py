"""What a person meets in a shell: `init`, the examples of --help, completion and the progress line."""

import os
import pty
import re
import shlex
import subprocess
from pathlib import Path

import finflow
from support import PROGRAM, InScratchFolder, program


def bash_offers(*words: str) -> list[str]:
    """`words` are split as bash splits them, and the last is being typed."""
    script = ('source completion.bash; COMP_WORDS=(finflow "$@"); COMP_CWORD=$#; _finflow;'
              'printf "%s\\n" "${COMPREPLY[@]}"')
    return sorted(subprocess.check_output(["bash", "-c", script, "bash", *words], text=True).split())


def read_until(terminal: int, ending: bytes) -> str:
    shown = b""
    while ending not in shown:
        shown += os.read(terminal, 4096)
    return shown.decode()


class Shell(InScratchFolder):
    def test_init_writes_each_kind_ready_to_use(self) -> None:
        kinds = re.split(", | or ", re.findall(r"; use (.*) \[", self.refusal(finflow.init, "?"))[0])
        self.assertGreaterEqual(len(kinds), 15)
        types = set()
        for kind in set(kinds) - {"coil", "study"}:
            file = finflow.init(kind, f"my {kind}.toml")["file"]
            self.assertNotIn("run.sh", Path(file).read_text())
            types.add(finflow.run(file, check=True)["case"]["surface"]["type"])
        known = self.refusal(finflow.run, "my case.toml", type="?").rpartition("use ")[2]
        types |= {"cad", "helical"}  # other names for "stl" and "annular"
        self.assertEqual(types, set(re.split(", | or ", known.removesuffix(" [unknown_word]"))))
        coil = finflow.init("coil")["file"]
        self.assertEqual(finflow.rate(coil)["status"], "converged")
        self.assertGreaterEqual(finflow.size(coil)["heat_rate_w"], 22e3)

    def test_init_keeps_a_fin_that_exists(self) -> None:
        Path("mine.stl").write_text("solid")
        self.assertIn("mine.stl: exists already", self.refusal(finflow.init, "stl", "mine.toml"))
        self.assertEqual((os.listdir(), Path("mine.stl").read_text()), (["mine.stl"], "solid"))

    def test_each_command_has_examples_that_use_its_options(self) -> None:
        commands = re.findall(r"^  ([a-z]+) ", program("--help").stdout, re.MULTILINE)
        self.assertIn("validate", commands)
        for command in commands:
            options, _, examples = program(command, "--help").stdout.partition("Examples:")
            self.assertIn(f"finflow {command}", examples)
            for line in re.findall(rf"finflow {command} (.*)", examples):
                for word in shlex.split(line):
                    if word.startswith("-"):
                        self.assertRegex(options, rf"[ ,]{word}\b")

    def test_bash_completes(self) -> None:
        Path("completion.bash").write_text(program("completion", "bash").stdout)
        os.mkdir("cases")
        for words, offers in [(["s"], ["size", "sweep"]), (["run", "--gr"], ["--grid-study"]),
                              (["run", "c"], ["cases", "completion.bash"]), (["run", "-o", "c"], ["cases"]),
                              (["run", "--set", "rows", "=", "2", "co"], ["completion.bash"]),
                              (["run", "--threads", ""], []), (["init", "wi"], ["winglet"]),
                              (["fit", "a.csv", "--form", "=", "t"], ["two-branch"])]:
            self.assertEqual(bash_offers(*words), offers, words)
        self.assertIn(finflow.correlate(list=True)[0]["name"], bash_offers("rate", "--with", ""))

    def test_zsh_completes(self) -> None:
        Path("_finflow").write_text(program("completion", "zsh").stdout)
        Path("readings.csv").touch()
        Path(".zshrc").write_text("fpath=($PWD $fpath); autoload compinit; compinit -u -D; PS1=ready\n"
                                  'finflow() { print -r "got:$*:"; print END$((1 + 1)) }\n')
        terminal, other = pty.openpty()
        with subprocess.Popen(["zsh", "-d", "-i"], stdin=other, stdout=other, stderr=other,
                              start_new_session=True,
                              env={**os.environ, "ZDOTDIR": os.getcwd(), "TERM": "xterm"}) as shell:
            os.close(other)
            read_until(terminal, b"ready")
            os.write(terminal, b"finflow fi\trea\t--for\ttw\t--incl\t\n")
            shown = read_until(terminal, b"END2")
            shell.kill()
        os.close(terminal)
        self.assertIn("got:fit readings.csv --form=two-branch --include-unsteady:", shown)

    def test_a_sweep_redraws_one_line_on_a_terminal_only(self) -> None:
        words = ["sweep", finflow.init("study")["file"], "--set", "resolution=0.3", "--set", "rows=1",
                 "--shard"]
        self.assertNotIn("running", program(*words, "1/9").stderr)
        terminal, other = pty.openpty()
        with subprocess.Popen([PROGRAM, *words, "2/9"], stdout=other, stderr=other,
                              env={**os.environ, "TERM": "xterm"}):
            os.close(other)
            shown = read_until(terminal, b"When every shard is done")
        os.close(terminal)
        self.assertRegex(shown, r"\r\x1b\[K\[\.{12}\] 0/1 done, [01] running, \d+ s\r\x1b\[K")
