"""What to revise next.

The schedule is FSRS, replayed from the attempts, so that nothing but the attempts is stored.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Literal

from fsrs import Card, Rating, Scheduler

from actulib.practice.definition import Exercise
from actulib.practice.progress import Attempt, first_tries

SOON = (timedelta(minutes=10),)
SCHEDULER = Scheduler(learning_steps=SOON, relearning_steps=SOON, maximum_interval=180, enable_fuzzing=False)


@dataclass(frozen=True)
class Review:
    """How one question went: its first tries are rated, and its mistakes are those of any try."""

    exercise: str
    at: datetime
    rating: Rating
    mistakes: frozenset[str]


@dataclass(frozen=True)
class Suggestion:
    """An exercise to do, and why. ``mistake`` is the repeated mistake that it gives practice against."""

    exercise: Exercise
    reason: Literal["due", "mistake", "new", "early"]
    mistake: str = ""
    due: datetime | None = None


def reviews(history: Sequence[Attempt], bank: Iterable[Exercise] = ()) -> list[Review]:
    """One review for each question, oldest first. The ``bank`` shows whether parts were left out."""
    available = {exercise.id: exercise.marks for exercise in bank}
    tries: dict[object, list[Attempt]] = {}
    mistakes: dict[object, set[str]] = {}
    for attempt in first_tries(history):
        tries.setdefault(attempt.question, []).append(attempt)
    for attempt in history:
        mistakes.setdefault(attempt.question, set()).update(attempt.mistakes)
    found = (
        Review(
            parts[0].exercise,
            datetime.fromtimestamp(parts[-1].at, UTC),
            _rating(parts, available.get(parts[0].exercise, 0)),
            frozenset(mistakes[question]),
        )
        for question, parts in tries.items()
    )
    return sorted(found, key=lambda review: review.at)


def due_dates(done: Iterable[Review]) -> dict[str, datetime]:
    """When each exercise that has been tried is next due."""
    cards: dict[str, Card] = {}
    for review in done:
        card = cards.get(review.exercise) or Card(card_id=len(cards), due=review.at)
        cards[review.exercise], _ = SCHEDULER.review_card(card, review.rating, review.at)
    return {exercise: card.due for exercise, card in cards.items()}


def suggestions(history: Sequence[Attempt], bank: Sequence[Exercise], now: datetime) -> list[Suggestion]:
    """Every exercise, in the order in which to revise them.

    First come those that are due, led by any that can catch a repeated mistake. Then come others that can
    catch one, then untried ones, and last those that are not yet due. An exercise from a later lesson than
    the student has reached is never brought forward.
    """
    done = reviews(history, bank)
    due = due_dates(done)
    catches = {exercise.id: set(exercise.teaches) for exercise in bank}
    for review in done:
        catches.setdefault(review.exercise, set()).update(review.mistakes)
    habits = _habits(done, catches)
    begun = {attempt.lesson for attempt in history}

    def suggestion(exercise: Exercise) -> Suggestion:
        mistake = max(sorted(catches[exercise.id] & habits.keys()), key=habits.__getitem__, default="")
        when = due.get(exercise.id)
        if when and when <= now:
            return Suggestion(exercise, "due", mistake, when)
        if mistake and exercise.lesson <= max(begun):
            return Suggestion(exercise, "mistake", mistake, when)
        return Suggestion(exercise, "early" if when else "new", "", when)

    def urgency(item: Suggestion) -> tuple[object, ...]:
        reason = ("due", "mistake", "new", "early").index(item.reason)
        return reason, -habits.get(item.mistake, 0), item.due or now, item.exercise.lesson not in begun

    return sorted(map(suggestion, bank), key=urgency)


def _rating(tries: Sequence[Attempt], available: float) -> Rating:
    won, tried = sum(attempt.marks for attempt in tries), sum(attempt.out_of for attempt in tries)
    if won < tried / 2:
        return Rating.Again
    is_perfect = won > max(tried, available) - 1e-9
    return Rating.Good if is_perfect and not any(attempt.hints for attempt in tries) else Rating.Hard


def _habits(done: Sequence[Review], catches: dict[str, set[str]]) -> dict[str, int]:
    """The weight of each mistake that was made in two questions or more.

    Each making adds one, and each faultless answer to an exercise that can catch it takes one off.
    """
    made: dict[str, int] = {}
    weights: dict[str, int] = {}
    for review in done:
        for slip in review.mistakes:
            made[slip], weights[slip] = made.get(slip, 0) + 1, weights.get(slip, 0) + 1
        if review.rating == Rating.Good:
            for slip in (catches[review.exercise] - review.mistakes) & weights.keys():
                weights[slip] = max(0, weights[slip] - 1)
    return {slip: weight for slip, weight in weights.items() if weight and made[slip] > 1}
