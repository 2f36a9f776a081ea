"""Whose each file is, and which of a student's files to mark."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

from actulib.grading.answers import Script
from actulib.grading.key import Candidate, Key
from actulib.grading.names import folded, squashed, unpadded, words
from actulib.grading.uploads import Submission

_MOODLE = re.compile(r"(?:^|/)([^/]*?)_(\d+)_assignsubmission_file")
_CANVAS = re.compile(r"(?:^|/)([^\W_]+)(?:_LATE)?_(\d+)_\d+_(?=[^/])")
_COPY = re.compile(r"(?i)(\.(ipynb|json|txt|zip|pdf|html))+$|([ _-]*(\(\d+\)|copy ?\d*)|-\d)(?=\.ipynb|$)")
_MOST_WORDS = 8


class Account(NamedTuple):
    """Who uploaded a file, as the name that Moodle or Canvas gave it says."""

    system: str
    number: str
    name: str


class Directory:
    """Finds a candidate from whatever is known of them. What fits several finds nobody."""

    def __init__(self, candidates: Iterable[Candidate]) -> None:
        self._found: dict[Hashable, Candidate | None] = {}
        for each in candidates:
            for sign in set(_signs(each)):
                self._found[sign] = None if sign in self._found else each

    def _first(self, *signs: Hashable) -> Candidate | None:
        return next(filter(None, map(self._found.get, signs)), None)

    def by_code(self, code: str) -> Candidate | None:
        """The student who was given that paper."""
        return self._first(("code", code))

    def by_id(self, id: str) -> Candidate | None:
        """The student with that ID or email address, even if leading zeros have been lost."""
        return self._first(("id", folded(id)), ("unpadded", unpadded(id)), ("email", folded(id)))

    def by_name(self, name: str) -> Candidate | None:
        """The student with that name, whichever way round it is written."""
        return self._first(("name", *sorted(words(name))), ("squashed", squashed(name)))

    def by_part_of_name(self, name: str) -> Candidate | None:
        """The one student whose name differs from this only by added words, such as a middle name."""
        said = set(words(name)[:_MOST_WORDS])
        sharing = filter(None, (self._first(("pair", *pair)) for pair in combinations(sorted(said), 2)))
        alike = {
            each.stem: each
            for each in sharing
            if (own := set(words(each.student.name))) <= said or said <= own
        }
        return alike.popitem()[1] if len(alike) == 1 else None

    def by_account(self, account: Account) -> Candidate | None:
        """Moodle numbers participants afresh for each assignment, so there the name comes first."""
        numbered, named = self._first((account.system, account.number)), self.by_name(account.name)
        return (named or numbered) if account.system == "moodle" else (numbered or named)

    def by_path(self, path: str) -> Candidate | None:
        """The student after whom a folder, or else the file, is named."""
        for piece in path.split("/"):
            for name in (piece.removesuffix(".ipynb"), _COPY.sub("", piece)):
                if found := self._first(("stem", name), ("id", folded(name))) or self.by_name(name):
                    return found
        return None

    def by_mention(self, path: str) -> Candidate | None:
        """The one student whose full name, or ID of three characters or more, is somewhere in the path."""
        said = words(path)
        signs: list[Hashable] = [("id", word) for word in said if len(word) > 2]
        signs += [("name", *sorted(said[at : at + size])) for size in (2, 3) for at in range(len(said) - 1)]
        found = {each.stem: each for sign in signs if (each := self._first(sign))}
        return found.popitem()[1] if len(found) == 1 else None


def _signs(candidate: Candidate) -> Iterator[Hashable]:
    student = candidate.student
    yield from [("code", candidate.code), ("stem", candidate.stem)]
    yield from [("id", folded(student.id)), ("unpadded", unpadded(student.id))]
    yield from ((system, folded(value)) for system, value in student.accounts.items())
    if name := words(student.name):
        yield ("name", *sorted(name))
        yield from (("pair", *pair) for pair in combinations(sorted(set(name[:_MOST_WORDS])), 2))
        yield from (("squashed", "".join(name[turn:] + name[:turn])) for turn in range(len(name)))


def account_of(path: str) -> Account | None:
    """The account in the name of a file from a Moodle or Canvas download.

    >>> account_of("onestudent_LATE_41_977_week3.ipynb")
    Account(system='canvas', number='41', name='onestudent')
    """
    if found := _MOODLE.search(path):
        return Account("moodle", found[2], found[1])
    return Account("canvas", found[2], found[1]) if (found := _CANVAS.search(path)) else None


@dataclass
class Bundle:
    """What one student handed in. ``doubts`` need the marker's eye, and ``notes`` do not."""

    candidate: Candidate
    files: list[Submission] = field(default_factory=list)
    accounts: list[Account] = field(default_factory=list)
    marked: Submission | None = None
    doubts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def sort_out(key: Key, submissions: Iterable[Submission]) -> tuple[list[Bundle], list[Submission]]:
    """A bundle for everyone on the roster, and the files that are nobody's, each with its problem."""
    directory = Directory(key.candidates)
    bundles = {each.stem: Bundle(each) for each in key.candidates}
    lent: dict[str, list[Submission]] = defaultdict(list)
    strays = []
    for found in submissions:
        submission = _vetted(key, directory, found)
        author, (sender, account) = _author(key, directory, submission), _sender(directory, submission.name)
        owner = sender or author or directory.by_path(submission.name)
        if owner is None:
            strays.append(Submission(submission.name, problem=submission.problem or _nobodys(submission)))
            continue
        bundle = bundles[owner.stem]
        bundle.files.append(submission)
        if account and account not in bundle.accounts:
            bundle.accounts.append(account)
            if sender is None and account.name != "Participant":
                bundle.notes.append(f"It was uploaded by {account.name}, a name that is not on the roster.")
        if account and account.system == "canvas" and f"_LATE_{account.number}_" in submission.name:
            bundle.notes.append("Canvas shows it as late.")
        if author and author is not owner:
            lent[author.stem].append(submission)
    for stem, bundle in bundles.items():
        _choose(key, directory, bundle)
        bundle.notes += [f"Their paper was handed in by someone else, as {each.name}." for each in lent[stem]]
    return list(bundles.values()), strays


def _sender(directory: Directory, path: str) -> tuple[Candidate | None, Account | None]:
    """The student who handed a file in, and their account, as far as its path shows."""
    account = account_of(path)
    known = (directory.by_account(account) or directory.by_part_of_name(account.name)) if account else None
    if account and (known or account.system == "moodle"):
        return known, account
    # A student's own name for a file can look like one of Canvas's, whose numbers are not student IDs.
    return directory.by_path(path) or directory.by_mention(_CANVAS.sub(r"/\1/", path)), None


def _vetted(key: Key, directory: Directory, submission: Submission) -> Submission:
    """A notebook from another assignment cannot be marked with this key."""
    code = submission.code
    if submission.script and code and code != key.common and not directory.by_code(code):
        return Submission(submission.name, problem="is not one of the papers in this key")
    return submission


def _author(key: Key, directory: Directory, submission: Submission) -> Candidate | None:
    """The student whose paper a file says that it is."""
    if submission.code and not key.common:
        return directory.by_code(submission.code)
    return directory.by_id(submission.script.student) if submission.script else None


def _nobodys(submission: Submission) -> str:
    id = submission.script.student if submission.script else ""
    return f"gives the ID {id!r:.40}, which is not on the roster" if id else "does not say whose it is"


def _choose(key: Key, directory: Directory, bundle: Bundle) -> None:
    """Mark the student's own paper before another's, and the latest answers before earlier ones."""

    def is_own(each: Submission) -> bool:
        return _author(key, directory, each) is bundle.candidate

    readable = [(each, each.script) for each in bundle.files if each.script]
    problems = [each for each in bundle.files if not each.script]
    if not readable:
        bundle.notes += [f"{each.name} {each.problem}." for each in problems]
        return
    chosen, script = max(readable, key=lambda pair: (is_own(pair[0]), *_recency(pair[1])))
    bundle.marked = chosen
    bundle.doubts += [*script.doubts, *_identity_doubts(key, directory, bundle.candidate, chosen, script)]
    for each in problems:  # a damaged notebook may have been the later one
        is_paper = bool(each.code) or (each.name.lower().endswith(".ipynb") and "but not" not in each.problem)
        (bundle.doubts if is_paper else bundle.notes).append(f"{each.name} {each.problem}.")
    for each, other in readable:
        if each is not chosen and other.texts.items() <= script.texts.items():
            bundle.notes.append(f"{each.name} was also handed in, and adds nothing.")
        elif each is not chosen:
            bundle.doubts.append(f"{each.name} holds different answers from {chosen.name}, which was marked.")
    if len({each.number for each in bundle.accounts}) > 1:
        senders = " and ".join(f"{each.name} ({each.number})" for each in bundle.accounts)
        bundle.doubts.append(f"Files came from more than one account: {senders}.")


def _recency(script: Script) -> Sequence[int]:
    latest = max((answer.sequence for answer in script.answers.values()), default=0)
    return bool(script.texts), latest, len(script.texts)


def _identity_doubts(
    key: Key, directory: Directory, candidate: Candidate, submission: Submission, script: Script
) -> Iterator[str]:
    author = _author(key, directory, submission)
    if author and author is not candidate:
        who = f"{author.student.id} {author.student.name}".strip()
        yield f"{submission.name} is the paper of {who}. It was marked against this student's own numbers."
    elif key.common and script.student and folded(script.student) != folded(candidate.student.id):
        yield f"The ID was typed as {script.student!r:.40}. The paper was marked on the numbers for that."
    elif author is None and script.texts:
        yield f"{submission.name} does not say whose paper it is."


def places_for(key: Key, directory: Directory, bundle: Bundle) -> Sequence[int]:
    """The numbers to mark against: the student's own, or those that a mistyped ID showed them."""
    typed = bundle.marked.script.student if bundle.marked and bundle.marked.script else ""
    author = directory.by_id(typed)
    if key.common and typed and (author is None or author is bundle.candidate):
        return key.common_places(typed)
    return bundle.candidate.places
