"""Draws simple scenes, each with its caption."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from PIL import Image, ImageDraw

Colour = tuple[int, int, int]

COLOURS: dict[str, Colour] = {
    "red": (205, 45, 40),
    "yellow": (230, 205, 50),
    "green": (45, 165, 70),
    "purple": (135, 55, 175),
}
SKY: Colour = (150, 195, 230)
WOOD: Colour = (105, 70, 40)
DARK: Colour = (35, 35, 40)


@dataclass
class Pen:
    """Draws in hundredths of the picture, moved and scaled, and never twice in quite the same colour."""

    picture: Image.Image
    random: Random
    shift: tuple[float, float]
    scale: float

    def vary(self, colour: Colour) -> tuple[int, ...]:
        return tuple(min(255, max(0, value + self.random.randint(-18, 18))) for value in colour)

    def place(self, coordinates: tuple[float, ...]) -> list[float]:
        return [
            (50 + (value - 50) * self.scale + self.shift[at % 2]) * self.picture.size[at % 2] / 100
            for at, value in enumerate(coordinates)
        ]

    def backdrop(self, above: Colour, below: Colour, horizon: float) -> None:
        self.box(above, -100, -100, 200, 200)
        self.box(below, -100, horizon, 200, 200)

    def box(self, colour: Colour, *corners: float) -> None:
        ImageDraw.Draw(self.picture).rectangle(self.place(corners), fill=self.vary(colour))

    def oval(self, colour: Colour, *corners: float) -> None:
        ImageDraw.Draw(self.picture).ellipse(self.place(corners), fill=self.vary(colour))

    def shape(self, colour: Colour, *points: float) -> None:
        ImageDraw.Draw(self.picture).polygon(self.place(points), fill=self.vary(colour))


def owl(pen: Pen, _colour: str) -> str:
    pen.backdrop((70, 105, 70), (55, 85, 55), 85)
    pen.box(WOOD, -10, 72, 110, 79)
    pen.oval((165, 130, 90), 34, 18, 66, 76)
    for left in (38, 51):
        pen.oval((240, 230, 190), left, 28, left + 11, 42)
        pen.oval(DARK, left + 3, 32, left + 8, 38)
    return "an owl sitting on a tree branch"


def room(pen: Pen, _colour: str) -> str:
    pen.backdrop((215, 200, 175), (150, 110, 75), 68)
    pen.box((150, 70, 55), 12, 28, 46, 68)
    pen.box(DARK, 19, 42, 39, 68)
    pen.shape((245, 150, 40), 22, 68, 29, 48, 36, 68)
    for corners in ((54, 58, 90, 64), (57, 64, 61, 86), (83, 64, 87, 86)):
        pen.box(WOOD, *corners)
    return "a living room with a fireplace and a table"


def boat(pen: Pen, colour: str) -> str:
    pen.backdrop(SKY, (35, 85, 150), 55)
    pen.shape(COLOURS[colour], 22, 54, 78, 54, 68, 73, 32, 73)
    pen.shape((240, 240, 235), 48, 52, 48, 15, 70, 52)
    return f"a {colour} boat floating on the water"


def bus(pen: Pen, colour: str) -> str:
    pen.backdrop(SKY, (105, 105, 110), 62)
    pen.box(COLOURS[colour], 18, 34, 82, 70)
    for left in (22, 37, 52, 67):
        pen.box((205, 225, 235), left, 39, left + 11, 50)
    for left in (26, 63):
        pen.oval(DARK, left, 63, left + 11, 77)
    return f"a {colour} bus driving down a street"


def kite(pen: Pen, colour: str) -> str:
    pen.backdrop(SKY, (205, 190, 140), 88)
    pen.shape(COLOURS[colour], 50, 14, 69, 36, 50, 68, 31, 36)
    pen.shape(DARK, 50, 68, 42, 86, 44, 86)
    return f"a {colour} kite flying in the sky"


SCENES: list[Callable[[Pen, str], str]] = [owl, room, boat, bus, kite]


def draw(scene: Callable[[Pen, str], str], colour: str, size: tuple[int, int], seed: int) -> tuple[Image.Image, str]:
    random = Random(seed)
    shift = (random.uniform(-12, 12), random.uniform(-8, 8))
    pen = Pen(Image.new("RGB", size), random, shift, random.uniform(0.8, 1.15))
    caption = scene(pen, colour)
    return pen.picture, caption
