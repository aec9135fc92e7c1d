package io.sunder.io;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.audio.Recorder;
import io.sunder.audio.Recording;
import io.sunder.dsp.Clock;
import io.sunder.dsp.Interpolator;
import io.sunder.io.pcm.Decoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** A recording that stays in its files. It may be read in any order, from any thread, until it is closed. */
public final class AudioFile implements Recording, AutoCloseable {
    private static final int SCAN_SAMPLES = 1 << 16;

    /** What one file contributes: its channel {@code channels[i]} is the recording's channel {@code places[i]}. */
    @SuppressWarnings("ArrayRecordComponent")
    record Part(Path path, Decoder decoder, int[] channels, int[] places) {}

    private final List<Part> parts;
    private final int channelCount;
    private final long first;
    private final long frames;

    AudioFile(List<Part> parts, int channelCount, long first, long frames) {
        this.parts = parts;
        this.channelCount = channelCount;
        this.first = first;
        this.frames = frames;
    }

    @Override
    public int sampleRate() {
        return parts.get(0).decoder().sampleRate();
    }

    @Override
    public int channelCount() {
        return channelCount;
    }

    @Override
    public long frames() {
        return frames;
    }

    /**
     * Returns where the first frame lies on its recorder's timeline, in frames since midnight: the time reference of
     * the first file, if that is a broadcast WAV, plus the start of the excerpt. Many programs write 0 for want of a
     * clock.
     */
    public OptionalLong timeReference() {
        OptionalLong stamp = parts.get(0).decoder().timeReference();
        return stamp.isPresent() ? OptionalLong.of(stamp.getAsLong() + first) : stamp;
    }

    /** Returns the files that give channels, each whole; none if there is only one file. */
    @Override
    public List<Recorder> recorders() {
        List<Recorder> recorders = new ArrayList<>();
        double start = (double) first / sampleRate(), stamp = stamp(parts.get(0).decoder());
        for (Part part : parts) {
            double stamped = start + stamp - stamp(part.decoder());
            if (parts.size() > 1 && part.places().length > 0) {
                recorders.add(new Recorder(
                        part.path().toString(),
                        whole(part),
                        Arrays.stream(part.places()).boxed().toList(),
                        start,
                        Double.isNaN(stamped) ? OptionalDouble.empty() : OptionalDouble.of(stamped)));
            }
        }
        return recorders;
    }

    private static double stamp(Decoder decoder) {
        long samples = decoder.timeReference().orElse(0);
        return samples == 0 ? Double.NaN : (double) samples / decoder.sampleRate();
    }

    private static AudioFile whole(Part part) {
        int[] places = IntStream.range(0, part.places().length).toArray();
        Part alone = new Part(part.path(), part.decoder(), part.channels(), places);
        return new AudioFile(List.of(alone), places.length, 0, part.decoder().frames());
    }

    @Override
    public Audio read(long start, int count) {
        Objects.checkFromIndexSize(start, count, frames);
        float[][] samples = new float[channelCount][count];
        for (Part part : parts) {
            float[][] into = new float[part.places().length][];
            for (int i = 0; i < into.length; i++) {
                into[i] = samples[part.places()[i]];
            }
            long present = Math.min(count, part.decoder().frames() - (first + start));
            if (part.decoder().sampleRate() != sampleRate() && into.length > 0) {
                float[][] resampled =
                        Interpolator.faithful(whole(part), sampleRate()).read(Clock.SAME, first + start, count);
                for (int i = 0; i < into.length; i++) {
                    samples[part.places()[i]] = resampled[i];
                }
            } else if (present > 0 && into.length > 0) {
                part.decoder().read(first + start, (int) present, part.channels(), into);
            }
        }
        return Audio.of(sampleRate(), samples);
    }

    /** Reads all of it, if the heap allows. */
    Audio readAll() {
        double bytes = 4.0 * channelCount * frames;
        if (frames > Integer.MAX_VALUE - 8 || bytes > 0.6 * Runtime.getRuntime().maxMemory()) {
            throw new InputException(parts.get(0).path() + " needs " + (long) (bytes / 1e6)
                    + " MB, too much for Java's heap; use an excerpt of it, or raise the heap with -Xmx.");
        }
        return read(0, (int) frames);
    }

    /** Returns how many channels the files have, chosen or not. */
    int storedChannelCount() {
        int total = 0;
        for (Part part : parts) {
            total += part.decoder().channelCount();
        }
        return total;
    }

    /** Returns for each channel its index among all the files' channels. */
    int[] storedChannels() {
        int[] stored = new int[channelCount];
        int offset = 0;
        for (Part part : parts) {
            for (int i = 0; i < part.places().length; i++) {
                stored[part.places()[i]] = offset + part.channels()[i];
            }
            offset += part.decoder().channelCount();
        }
        return stored;
    }

    /** Makes one pass over the files that could hold NaN or infinity, so that none surfaces hours into a job. */
    void checkFinite() {
        for (int p = 0; p < parts.size(); p++) {
            Part part = parts.get(p);
            if (!part.decoder().isFloating() || part.channels().length == 0) {
                continue;
            }
            // Any part of a later file may turn out to belong to the excerpt.
            boolean keepsTime = p == 0;
            long end = keepsTime ? first + frames : part.decoder().frames();
            int chunk = Math.max(1, SCAN_SAMPLES / part.channels().length);
            float[][] samples = new float[part.channels().length][chunk];
            for (long start = keepsTime ? first : 0; start < end; start += chunk) {
                int count = (int) Math.min(chunk, end - start);
                part.decoder().read(start, count, part.channels(), samples);
                for (int c = 0; c < samples.length; c++) {
                    int bad = firstNotFinite(samples[c], count);
                    if (bad >= 0) {
                        throw new InputException(String.format(
                                Locale.ROOT,
                                "%s holds a sample that is not finite (%s) at %.3f s in channel %d; repair it or"
                                        + " export it again.",
                                part.path(),
                                samples[c][bad],
                                (double) (start + bad) / part.decoder().sampleRate(),
                                part.channels()[c] + 1));
                    }
                }
            }
        }
    }

    private static int firstNotFinite(float[] samples, int count) {
        for (int i = 0; i < count; i++) {
            if (samples[i] * 0 != 0) {
                return i;
            }
        }
        return -1;
    }

    @Override
    public void close() {
        for (Part part : parts) {
            part.decoder().close();
        }
    }
}
