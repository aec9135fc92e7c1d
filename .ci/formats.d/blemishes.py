"""Files whose sound is whole beside a faulty tag or an unknown stream must not be called damaged."""

import subprocess
import tempfile
from pathlib import Path

SUNDER = Path("sunder").resolve()


def ffmpeg(line: str, file: Path) -> bytes:
    noise = "-f lavfi -i anoisesrc=d=1:r=16000:a=0.2"
    subprocess.run(["ffmpeg", "-v", "error", *noise.split(), *line.split(), file], check=True)
    return file.read_bytes()


def tag(frame: bytes, content: bytes, claimed: int = 0) -> bytes:
    body = frame + len(content).to_bytes(4, "big") + bytes(2) + content
    size = claimed or len(body)
    return b"ID3\3\0\0" + bytes(size >> shift & 127 for shift in (21, 14, 7, 0)) + body


def check(file: Path, content: bytes, code: int, words: str = "") -> None:
    file.write_bytes(content)
    call = [str(SUNDER), "evaluate", "--images", "--reference", str(file), "--estimate", str(file)]
    done = subprocess.run(call, capture_output=True, text=True, check=False)
    blamed_rightly = ("damaged" in done.stderr) == (words == "damaged")
    if done.returncode != code or words not in done.stderr or not blamed_rightly:
        raise SystemExit(f"{file.name}: exit {done.returncode}: {done.stderr}")


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    mp3 = ffmpeg("-id3v2_version 0", folder / "plain.mp3")
    check(folder / "text.mp3", tag(b"TIT2", b"\1no mark") + mp3, 0)
    check(folder / "cover.mp3", tag(b"APIC", b"\0image/png\0\3\0" + 9 * b"junk") + mp3, 0)
    check(folder / "size.mp3", tag(b"TIT2", b"\0title", 10**6) + mp3, 0, "ID3 tag")
    check(folder / "appended.mp3", mp3 + tag(b"TIT2", b"\0title"), 0)
    broken = mp3[:1500] + 500 * b"\xff" + mp3[2000:]
    check(folder / "broken.mp3", tag(b"TIT2", b"\1no mark") + broken, 0, "damaged")
    film = ffmpeg("-map 0 -map 0 -map 0 -c:a alac -c:a:2 aac", folder / "plain.mov")
    check(folder / "third.mov", film.replace(b"alac", b"apac"), 0, "stream 3 is used")
    alone = ffmpeg("-c:a alac", folder / "alone.mov")
    check(folder / "none.mov", alone.replace(b"alac", b"apac"), 2, "cannot decode")
print("faulty tags and unknown streams are not called damage")
