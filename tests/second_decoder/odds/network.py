"""A flag's probability."""

import functools

import numpy as np

from ..notation import Numbering, clamp, log2, rs
from ..syntax import contexts
from ..syntax.contexts import Context
from ..tables import table
from . import hints

TABLES = "common/entropy/trained_odds.h"

questions = Numbering()
NodeQuestions = questions.group(len(hints.NODE_CONTEXTS))
LastPositionQuestions = questions.group(54)
GroupCodedQuestions = questions.group(18)
EscapeQuestions = questions.group(15)
LevelQuestions = questions.group(102)
SignQuestions = questions.group(3)


@functools.cache
def question_of(c: int) -> int | None:
    """None if the network is not asked."""
    if c in hints.NODE_CONTEXTS:
        return NodeQuestions[c]
    if c in contexts.LastPosition:
        i = contexts.LastPosition.index(c)
        return LastPositionQuestions[i // 45 * 9 + i % 9]
    if c in contexts.GroupCoded:
        return GroupCodedQuestions[contexts.GroupCoded.index(c)]
    if c in contexts.Escape:
        return EscapeQuestions[contexts.Escape.index(c)]
    if c in contexts.Level:
        return LevelQuestions[contexts.Level.index(c) // 8]
    if c in contexts.Sign:
        return SignQuestions[contexts.Sign.index(c)]
    return None


def bend(f: int) -> int:
    return (88 * f * (256 - f)) >> 16


def fine(v: int) -> int:
    f = ((v << 8) >> log2(v)) - 256
    return 256 * log2(v) + f + bend(f)


def odds(estimate: int) -> int:
    return rs(fine(2 * (estimate >> 4) + 1) - fine(8191 - 2 * (estimate >> 4)), 3)


def probability(question: int, told: list[int], context: Context) -> int:
    rows = table(TABLES, "kTrainedHints").reshape(hints.numbering.count, 16)
    answer = table(TABLES, "kTrainedAnswers").reshape(questions.count, 19)[question]
    unit = np.maximum(rows[told].sum(axis=0), 0)
    wq, ws, bias = answer[16:].tolist()
    total = int(unit @ answer[:16]) + wq * odds(context.quick) + ws * odds(context.steady)
    z: int = clamp(bias + rs(total, 6), -384, 384)
    f = abs(z) % 32 * 8
    unlikely = (1 << 23) // (256 + ((256 + f - bend(f)) << abs(z) // 32))
    return unlikely if z < 0 else 32768 - unlikely
