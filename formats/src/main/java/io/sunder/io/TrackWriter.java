package io.sunder.io;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.TrackSink;
import io.sunder.io.file.Faults;
import io.sunder.io.file.FileNames;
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

/**
 * Writes each track that it receives to {@code NAME.wav} in one folder. Names that are unsafe in a file system, or that
 * would collide there, are altered. The files appear at {@link #finish()}, and replace any of the same names; closing
 * an unfinished writer leaves none behind. For one thread at a time.
 */
public final class TrackWriter implements TrackSink, AutoCloseable {
    private static final int PIECE_FRAMES = 1 << 15;

    private final Path folder;
    private final SampleFormat format;
    private final Listener listener;
    private final FileNames fileNames = new FileNames();
    private final Map<String, Path> files = new LinkedHashMap<>();
    private final Map<String, WavWriter> writers = new LinkedHashMap<>();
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
     * one gain, which keeps their balance, and {@code listener} gets a note.
     *
     * @throws InputException if the folder cannot be created
     */
    public static TrackWriter create(Path folder, SampleFormat format, Listener listener) {
        createFolder(folder);
        return new TrackWriter(folder, format, listener);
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
            writer = WavWriter.create(file, piece.sampleRate(), piece.channelCount(), SampleFormat.FLOAT_32);
            writers.put(track, writer);
            files.put(track, file);
        }
        writer.append(piece);
        if (format != SampleFormat.FLOAT_32) {
            for (float[] samples : piece.channels()) {
                for (float sample : samples) {
                    peak = Math.max(peak, Math.abs(sample));
                }
            }
        }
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
        return Collections.unmodifiableMap(files);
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
            WavWriter integers = WavWriter.create(file, draft.sampleRate(), draft.channelCount(), format);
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
