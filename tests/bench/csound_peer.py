"""Times one Csound opcode."""

import tempfile
from pathlib import Path

import harness
import timing

DOCUMENT = """<CsoundSynthesizer>
<CsOptions>
-n -d -m0
</CsOptions>
<CsInstruments>
sr = {rate}
ksmps = {block}
nchnls = 1
0dbfs = 1
{tables}
instr 1
{body}
endin
</CsInstruments>
<CsScore>
i1 0 {seconds}
</CsScore>
</CsoundSynthesizer>
"""


def nanoseconds_per_sample(line, seconds, copies, before="", tables=""):
    """The cost of one `line` of an instrument, less that of the lines `before` it."""
    with tempfile.TemporaryDirectory(prefix="neiro-") as folder:
        commands = []
        for count in (copies, 0):
            path = Path(folder) / f"{count}.csd"
            path.write_text(DOCUMENT.format(
                rate=harness.RATE, block=harness.PD_BLOCK, tables=tables, seconds=seconds,
                body="\n".join([before] + [line] * count)))
            commands.append(["csound", str(path)])
        return 1e9 * timing.command_seconds(*commands) / (seconds * copies * harness.RATE)
