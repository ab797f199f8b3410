"""What a frame of a film costs, beside numbered PNGs."""

from pathlib import Path

from measure import Rows, run_once

FRAMES = 26


def milliseconds_a_frame(program: str, job: str, name: str) -> float:
    """CPU time of Whorl's own process, for each frame after the first."""
    def seconds(frames: int) -> float:
        report = run_once(f'{program} render --quiet --overwrite --profile --size 1920x1080 {job} -o {name} '
                          f'--frames {frames}').err.splitlines()
        return next(float(line.split()[-1]) for line in report if line.startswith('process'))

    seconds(2)  # This fills the kernel cache.
    return 1000 * (seconds(FRAMES) - seconds(1)) / (FRAMES - 1)


def films(against: Path | None) -> Rows:
    """A moving picture at 1920 x 1080: CPU ms a frame, without ffmpeg's"""
    yield 'Prototile', 'Film', 'PNG', *(('Other build, PNG', 'Film / that') if against else ())
    for name, job in (('Small photo, turning', '--prototile photo.png'),
                      ('Small photo, sliding, 5-way', '--prototile photo.png --move 1,0 --method 5'),
                      ('Camera photo, turning', '--prototile camera.png'),
                      ('Camera photo, turning, 1000 px tiles', '--prototile camera.png --tile-px 1000'),
                      ('Lines, turning', '--prototile lines.png')):
        film = milliseconds_a_frame('whorl', job, 'a.mp4')
        row = [name, film, milliseconds_a_frame('whorl', job, 'frames/a.png')]
        if against:
            theirs = milliseconds_a_frame(f'{against}/whorl', job, 'frames/a.png')
            row += [theirs, film / theirs]
        yield row
