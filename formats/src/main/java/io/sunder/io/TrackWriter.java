package io.sunder.io;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.TrackSink;
import io.sunder.io.file.Faults;
import io.sunder.io.file.FileNames;
import io.sunder.io.pcm.WavHeader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * Writes each track that it receives to {@code NAME.wav} in one folder. Names that are unsafe in a file system, or that
 * would collide there, are altered. The files appear at {@link #finish()}, and replace any of the same names; closing
 * an unfinished writer leaves none behind. For one thread at a time.
 */
public final class TrackWriter implements TrackSink, AutoCloseable {
    private static final int PIECE_FRAMES = 1 << 15;

    /** Speech lies some 20 dB under its peak, so with a lower peak rounding errors are within 20 dB of it. */
    private static final int FEWEST_STEPS = 32;

    private final Path folder;
    private final SampleFormat format;
    private final Listener listener;
    private final FileNames fileNames = new FileNames();
    private final Map<String, Path> files = new LinkedHashMap<>();
    private final Map<String, WavWriter> writers = new LinkedHashMap<>();
    private final Map<String, Float> peaks = new LinkedHashMap<>();
    private OptionalLong timeReference = OptionalLong.empty();
    private float peak;

    private TrackWriter(Path folder, SampleFormat format, Listener listener) {
        this.folder = folder;
        this.format = format;
        this.listener = listener;
    }

    /** Starts 32-bit float tracks in {@code folder}, which is created if need be. */
    public static TrackWriter create(Path folder) {
        return create(folder, SampleFormat.FLOAT_32, Listener.NONE);
    }

    /**
     * Starts tracks in {@code folder}, which is created if need be. If integers would clip, all tracks are lowered by
     * one gain, which keeps their balance, and {@code listener} gets a note. It is warned of a track that is too
     * faint for integers.
     *
     * @throws InputException if the folder cannot be created
     */
    public static TrackWriter create(Path folder, SampleFormat format, Listener listener) {
        createFolder(folder);
        return new TrackWriter(folder, format, listener);
    }

    /**
     * Makes the tracks broadcast WAVs that start {@code frames} after midnight, so that an editor can drop them in
     * place. {@link AudioFile#timeReference()} gives that of a mixture.
     *
     * @throws InputException if it is negative
     * @throws IllegalStateException if a track has begun
     */
    public void setTimeReference(long frames) {
        if (frames < 0) {
            throw new InputException("Tracks cannot start " + frames + " frames after midnight; give 0 or more.");
        }
        if (!writers.isEmpty()) {
            throw new IllegalStateException("The time reference must be set before the first piece");
        }
        timeReference = OptionalLong.of(frames);
    }

    static void createFolder(Path folder) {
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
        } catch (IOException e) {
            throw Faults.unwritable(folder, e);
        }
    }

    @Override
    public void append(String track, Audio piece) {
        WavWriter writer = writers.get(track);
        if (writer == null) {
            // Drafts are floats in any case, since the gain is known only at the end.
            Path file = folder.resolve(fileNames.claim(track).concat(".wav"));
            writer = start(file, piece, SampleFormat.FLOAT_32);
            writers.put(track, writer);
            files.put(track, file);
        }
        writer.append(piece);
        if (format != SampleFormat.FLOAT_32) {
            float own = peaks.getOrDefault(track, 0f);
            for (float[] samples : piece.channels()) {
                for (float sample : samples) {
                    own = Math.max(own, Math.abs(sample));
                }
            }
            peaks.put(track, own);
            peak = Math.max(peak, own);
        }
    }

    private WavWriter start(Path file, Recording like, SampleFormat stored) {
        return new WavWriter(
                file,
                new WavHeader(like.sampleRate(), like.channelCount(), stored.bits, OptionalInt.empty(), timeReference));
    }

    /** Returns the factor by which the tracks so far are scaled: 1 unless integers would clip. */
    public double gain() {
        return peak > 1 ? 1.0 / peak : 1;
    }

    /**
     * Completes all files and gives them their names.
     *
     * @return each track's file, in the tracks' order
     * @throws InputException if they cannot be written
     */
    public Map<String, Path> finish() {
        if (format != SampleFormat.FLOAT_32) {
            for (Map.Entry<String, Path> file : files.entrySet()) {
                requantise(file.getKey(), file.getValue());
            }
        }
        finishAll(new ArrayList<>(writers.values()));
        if (gain() < 1) {
            listener.note(String.format(
                    Locale.ROOT,
                    "All tracks are lowered by %.2f dB so that %d-bit samples do not clip.",
                    -20 * Math.log10(gain()),
                    format.bits));
        }
        for (Map.Entry<String, Float> track : peaks.entrySet()) {
            warnIfFaint(track.getKey(), track.getValue() * gain());
        }
        return Collections.unmodifiableMap(files);
    }

    private void warnIfFaint(String track, double level) {
        double steps = Math.scalb(level, format.bits - 1);
        if (steps > 0 && steps < FEWEST_STEPS) {
            LoggedWarnings.unless(listener)
                    .warn(String.format(
                            Locale.ROOT,
                            "'%s' peaks at %.0f dBFS, and %d-bit samples round %s; write 32-bit floats, or raise the"
                                    + " recording's level first.",
                            track,
                            20 * Math.log10(level),
                            format.bits,
                            steps <= 0.5 ? "it to silence" : "much of it to silence"));
        }
    }

    /** Seals every file before naming any, so that a full disk leaves none. */
    static void finishAll(List<WavWriter> writers) {
        for (WavWriter writer : writers) {
            writer.seal();
        }
        for (WavWriter writer : writers) {
            writer.finish();
        }
    }

    private void requantise(String track, Path file) {
        try (WavWriter floats = Objects.requireNonNull(writers.get(track));
                AudioFile draft = AudioFiles.open(floats.seal())) {
            WavWriter integers = start(file, draft, format);
            writers.put(track, integers);
            double gain = gain();
            for (long start = 0; start < draft.frames(); start += PIECE_FRAMES) {
                Audio piece = draft.read(start, (int) Math.min(PIECE_FRAMES, draft.frames() - start));
                for (float[] samples : piece.channels()) {
                    for (int i = 0; i < samples.length; i++) {
                        samples[i] = (float) (samples[i] * gain);
                    }
                }
                integers.append(piece);
            }
        }
    }

    /** Discards the tracks, unless they were finished. */
    @Override
    public void close() {
        for (WavWriter writer : writers.values()) {
            writer.close();
        }
    }
}
