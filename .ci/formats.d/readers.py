"""Fails if Sunder reads a file otherwise than the reference programs do, or takes a cut file for a whole one."""
import subprocess
import sys
import tempfile
from collections import Counter, namedtuple
from pathlib import Path

import h5py
import numpy as np
import scipy.io
import soundfile

FORMATS = Path("../shared/formats")
AXES = ["", "tap", "mic,tap", "source,mic,tap"]
Answer = namedtuple("Answer", "refusal rate lead samples warnings", defaults=(0, 0, np.zeros((1, 0, 0)), ""))
scratch_folder = tempfile.TemporaryDirectory()
scratch = Path(scratch_folder.name)
dump = subprocess.Popen(
    ["java", "-Xmx1g", "-XX:+UseSerialGC", "-Dslf4j.internal.verbosity=ERROR", "-cp", "cli/target/lib/*",
     ".ci/formats.d/Dump.java", scratch / "samples"],
    stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
passed = Counter()
failures = []


def ask(*request):
    print(*request, sep="\t", file=dump.stdin, flush=True)
    status, *fields = dump.stdout.readline().rstrip("\n").split("\t")
    if status == "refused":
        return Answer(fields[0])
    if status != "read":
        sys.exit(f"The reader crashed on {request}")
    samples = np.fromfile(scratch / "samples", ">f4").reshape([int(size) for size in fields[2].split(",")])
    return Answer("", int(fields[0]), int(fields[1]), samples, fields[3])


def hold(kind, file, holds, answer):
    if holds:
        passed[kind] += 1
    else:
        failures.append(f"{kind}: {file} {answer.refusal or answer.samples.shape} {answer.warnings}")


def by_libsndfile(file):
    samples, rate = soundfile.read(file, always_2d=True)
    return samples.T, rate


def by_ffmpeg(file):
    decoded = scratch / "ffmpeg.wav"
    subprocess.run(["ffmpeg", "-v", "quiet", "-y", "-i", file, "-c:a", "pcm_f64le", decoded], check=True)
    return by_libsndfile(decoded)


def agrees(answer, file, decode):
    try:
        samples, rate = decode(file)
    except (RuntimeError, ValueError, subprocess.CalledProcessError):
        return False
    return rate == answer.rate and np.array_equal(samples.astype(np.float32), answer.samples[0])


def by_scipy(file):
    rate, samples = scipy.io.wavfile.read(file)
    return samples.T / -float(np.iinfo(samples.dtype).min), rate


def by_alsa_layout(file):
    rate, samples = scipy.io.wavfile.read(file)
    return (samples.T << 8) / 2**31, rate


def check_audio(file, kind="audio"):
    answer = ask("audio", file)
    if file.name == "ableton.aif":
        hold("refusals of encrypted audio", file, "encrypted" in answer.refusal, answer)
        return
    # Only SciPy reads integers of 33 to 56 bits.
    decoders = {"libsndfile": by_libsndfile, "ffmpeg": by_ffmpeg, "SciPy": by_scipy}
    if file.name.startswith("pcmwaveformat-24bit-4byte"):
        decoders = {"ALSA": by_alsa_layout}  # libsndfile and ffmpeg both make noise of it.
    for name, decode in decoders.items():
        if agrees(answer, file, decode):
            hold(f"{kind} as {name} gives it", file, not answer.warnings or "state its length" in answer.warnings, answer)
            return
    hold(kind, file, False, answer)


def variables(file):
    """Yields each name with its array, or with None if it is not one of real numbers."""
    if file.suffix == ".mat" and h5py.is_hdf5(file):
        found = {name: dataset[()].T for name, dataset in h5py.File(file).items()}
    elif file.suffix == ".mat":
        found = {name: value for name, value in scipy.io.loadmat(file).items() if not name.startswith("__")}
        found.update({name: None for name, _, kind in scipy.io.whosmat(file) if kind == "logical"})
    else:
        found = dict(np.load(file)) if file.suffix == ".npz" else {"": np.load(file)}
    for name, value in found.items():
        fields = getattr(getattr(value, "dtype", None), "names", None) or []
        for label, array in [(name, value)] + [(f"{name}.{field}", value[0, 0][field]) for field in fields]:
            yield label, array if isinstance(array, np.ndarray) and array.dtype.kind in "iuf" else None


def check_arrays(file):
    for name, array in variables(file):
        answer = ask("array", file, name, "" if array is None else AXES[array.ndim])
        if array is None:
            hold("refusals of what is not real numbers", file, file.name in answer.refusal and "real" in answer.refusal, answer)
        else:
            expected = array.astype(np.float32).reshape((1,) * (3 - array.ndim) + array.shape)
            hold("arrays as SciPy, NumPy or h5py give them", file, np.array_equal(expected, answer.samples), answer)


def check_sofa(file):
    sofa = h5py.File(file)
    stored = sofa["Data.IR"][()].astype(np.float32)
    answer = ask("sofa", file)
    expected = np.zeros_like(answer.samples)
    starts = np.broadcast_to(sofa["Data.Delay"][()], stored.shape[:2]).astype(int) + answer.lead
    for index in np.ndindex(*starts.shape) if not answer.refusal else []:
        expected[index][starts[index]:starts[index] + stored.shape[2]] = stored[index]
    holds = answer.rate == sofa["Data.SamplingRate"][0] and np.array_equal(expected, answer.samples)
    hold("SOFA files as h5py gives them", file, holds, answer)
    position = int(np.flatnonzero(np.abs(stored).sum((1, 2)))[-3:][0])
    by_angle = ask("angle", file, *sofa["SourcePosition"][position, :2])
    holds = not by_angle.refusal and np.array_equal(by_angle.samples, ask("position", file, position).samples)
    hold("SOFA positions found by angle", file, holds, by_angle)


def check_encodings():
    """Covers what the public files lack, and cuts each file short."""
    speech = sorted(Path("../shared/corpus/speech").glob("*.flac"))[:2]
    source = scratch / "source.wav"
    subprocess.run(["sox", "-M", *speech, "-b", "24", source, "trim", "0", "3", "vol", "0.7"], check=True)
    for name, *flags in map(str.split, [
        "a.mp3", "a.ogg", "a.opus", "a.m4a -movflags faststart", "a.mkv -c:a flac", "a.w64", "a.caf",
        "video.mp4 -f lavfi -i color=size=16x16:duration=3 -movflags faststart", "adpcm.wav -c:a adpcm_ms",
        "s64.wav -c:a pcm_s64le", "alaw.wav -c:a pcm_alaw", "ulaw.aifc -c:a pcm_mulaw", "u8.aifc -c:a pcm_u8",
        "f64.aifc -c:a pcm_f64be", "order32.flac -max_prediction_order 32 -min_prediction_order 32",
        "odd.flac -ar 11111 -frame_size 65535",
    ]):
        file = scratch / name
        subprocess.run(["ffmpeg", "-v", "error", "-i", source, *flags, file], check=True)
        check_audio(file, "further encodings")
        cut = scratch / f"cut-{name}"
        cut.write_bytes(file.read_bytes()[:file.stat().st_size * 7 // 10])
        answer = ask("audio", cut)
        hold("cut files noticed", cut, "truncated" in answer.refusal + answer.warnings or "damaged" in answer.refusal, answer)
    # Near full scale and opposite in sign, so that the side channel needs 33 bits.
    wide = np.random.default_rng(1).integers(-2**31, 2**31, (9000, 2), dtype=np.int32) // 512
    wide += (np.sin(np.arange(9000) / 9)[:, None] * [2.1e9, -2.1e9]).astype(np.int32)
    soundfile.write(scratch / "wide.wav", wide, 96000, "PCM_32")
    subprocess.run(["flac", "--totally-silent", "-8", "--lax", scratch / "wide.wav"], check=True)
    answer = ask("audio", scratch / "wide.flac")
    hold("32-bit FLAC", "wide.flac", agrees(answer, scratch / "wide.wav", by_libsndfile), answer)
    for kind in "wav", "aiff":
        piped = scratch / f"piped.{kind}"
        piped.write_bytes(subprocess.run(
            f"sox {source} -t raw - | sox -V1 -t raw -r 16000 -c 2 -b 24 -e signed - -t {kind} -",
            shell=True, check=True, stdout=subprocess.PIPE).stdout)
        answer = ask("audio", piped)
        hold("files piped by sox", piped, agrees(answer, source, by_libsndfile) and answer.warnings, answer)


def check_growable_hdf5():
    """Random shapes, limits, chunks and user blocks, with some chunks never written."""
    rng = np.random.default_rng(1)
    for trial in range(150):
        file, shape = scratch / f"{trial}.h5", rng.integers((1, 1, 70), (4, 5, 400))
        largest = [rng.choice([size, size, size + rng.integers(1, 70), None]) for size in shape]
        with h5py.File(file, "w", libver=rng.choice(["earliest", "latest", "latest"]), userblock_size=rng.choice([0, 512, 8192])) as hdf:
            data = hdf.create_dataset(
                "h", shape, "f4", maxshape=largest, chunks=tuple(rng.integers(1, np.minimum(shape, 50) + 1)),
                compression=rng.choice([None, "gzip"]), fletcher32=trial % 5 == 0)
            for part in [np.s_[:]] if trial % 3 else [np.s_[:, :, :5], np.s_[:, :, -9:]]:
                data[part] = rng.standard_normal(data[part].shape)
            expected = data[()]
        answer = ask("array", file, "h", AXES[3])
        hold("growable HDF5 as h5py gives it", f"{file} {shape} {largest}", np.array_equal(expected, answer.samples), answer)


def run(line):
    subprocess.run(line.replace("ffmpeg", "ffmpeg -v fatal -y"), shell=True, check=True, cwd=scratch)


def check_channel_order():
    """Channel c holds a tone of 40 + 10 c Hz, which the channel for low effects carries too."""
    for count in range(3, 9):
        tones = 40 + 10 * np.arange(count)
        sound = 0.2 * np.sin(2 * np.pi * np.arange(48000)[:, None] * tones / 48000)
        soundfile.write(scratch / "tones.wav", sound, 48000)
        soundfile.write(scratch / "libsndfile.ogg", sound, 48000)
        soundfile.write(scratch / "libsndfile.opus", sound, 48000, "OPUS", format="OGG")
        run("sox tones.wav sox.ogg; ffmpeg -i tones.wav lavc.ogg -mapping_family 255 -c:a libopus free.opus")
        run("opusenc --quiet tones.wav opusenc.opus")
        for name in "libsndfile.ogg", "libsndfile.opus", "sox.ogg", "lavc.ogg", "free.opus", "opusenc.opus":
            answer = ask("audio", scratch / name)
            found = [] if answer.refusal else abs(np.fft.rfft(answer.samples[0], 48000)).argmax(1)
            unsigned = name == "libsndfile.opus" and count != 4  # It does not say who wrote it.
            holds = np.array_equal(found, tones) and ("order" in answer.warnings) == unsigned
            hold("Ogg with its channels in order", f"{name} {found}", holds, answer)


def check_video():
    """Each click must lie where the picture's timeline has it."""
    clicks = np.zeros((3 * 48000, 2))
    clicks[[24000, 120000]] = 0.4, 0.8
    soundfile.write(scratch / "clicks.wav", clicks, 48000)
    film = "ffmpeg -f lavfi -i color=s=32x32:r=10:d=6"
    monos = "-map 0 " + " ".join(f"-map 1 -filter:a:{c} 'pan=mono|c0=c{c}'" for c in range(2))
    gap = "-af \"asetnsamples=480,aselect='not(between(t,1,1.0{}))'\""
    for name, late, flags in [
        ("long.mp4", 0, "-c:a alac"), ("opus.mkv", 0, "-c:a libopus -mapping_family 255 -b:a 400k"),
        ("late.mkv", 0.7, "-c:a flac"), ("late.mov", 0.7, "-c:a pcm_s24le"), ("late.ts", 0.7, "-c:a aac -b:a 400k"),
        ("gap.mkv", 0, f"{gap.format(15)} -c:a pcm_s16le"), ("gap.mka", 0, f"{gap.format(95)} -c:a pcm_s16le"),
        ("monos.mov", 0.3, f"{monos} -c:a pcm_s24le"), ("monos.mxf", 0, f"{monos} -r 25 -c:a pcm_s24le"),
    ]:
        run(f"{film} -itsoffset {late} -i clicks.wav {flags} {name}")
        answer = ask("audio", scratch / name)
        sound, middle = abs(answer.samples[0]), int((1.5 + late) * 48000)
        holds = len(sound) == 2 and not answer.warnings and np.all(np.diff(sound.max(1)) > 0)
        found = holds and np.array([sound[:, :middle].argmax(1), middle + sound[:, middle:].argmax(1)]).T / 48000 - late
        hold("video in step with its picture", f"{name} {found}", holds and np.allclose(found, [0.5, 2.5], atol=0.0011), answer)


def check_sphere():
    for coding, quiet in ("ulaw", b"\xff\x7e"), ("alaw", b"\xd5\x55"):
        fields = f"channel_count -i 2\nsample_count -i 4000\nsample_rate -i 8000\nsample_n_bytes -i 1\nsample_coding -s4 {coding}"
        file = scratch / "quiet.sph"
        file.write_bytes(f"NIST_1A\n   1024\n{fields}\nend_head\n".ljust(1024).encode() + 4000 * quiet)
        check_audio(file, "quiet SPHERE")


checks = {".wav": check_audio, ".aif": check_audio, ".aiff": check_audio, ".flac": check_audio,
          ".mat": check_arrays, ".npy": check_arrays, ".npz": check_arrays, ".sofa": check_sofa}
for path in sorted(FORMATS.glob("*/*")) + sorted(Path("../shared/corpus").glob("*.sofa")):
    if path.suffix in checks:
        checks[path.suffix](path)
    else:
        refusal = ask("audio", path)
        hold("refusals of other files", path, path.name in refusal.refusal, refusal)
check_encodings()
check_growable_hdf5()
check_channel_order()
check_video()
check_sphere()
for kind, count in sorted(passed.items()):
    print(f"{count:4} {kind}")
sys.exit("\n".join(failures) or None if passed["SOFA files as h5py gives them"] else f"{FORMATS} is missing")
