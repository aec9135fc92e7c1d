package io.sunder.io;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.audio.Limits;
import io.sunder.audio.Listener;
import io.sunder.audio.Recorder;
import io.sunder.io.file.InputFile;
import io.sunder.io.pcm.Decoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Reads chosen channels or an excerpt of a recording. Immutable; start from {@link AudioFiles#reader()}. */
public final class AudioReader {
    static final AudioReader WHOLE = new AudioReader(new int[0], 0, Double.POSITIVE_INFINITY, Listener.NONE);

    private final int[] channels;
    private final double start;
    private final double duration;
    private final Listener listener;

    private AudioReader(int[] channels, double start, double duration, Listener listener) {
        this.channels = channels;
        this.start = start;
        this.duration = duration;
        this.listener = listener;
    }

    /** Returns a reader of these channels, in this order, counted from 0 across all files. None means all. */
    public AudioReader withChannels(int... channels) {
        return new AudioReader(channels.clone(), start, duration, listener);
    }

    /** Returns a reader that skips the first {@code seconds}. */
    public AudioReader withStart(double seconds) {
        if (!(seconds >= 0)) {
            throw new InputException("An excerpt cannot start at " + seconds + " s; give 0 or more.");
        }
        return new AudioReader(channels, seconds, duration, listener);
    }

    /** Returns a reader that stops after {@code seconds}, or at the recording's end if that comes first. */
    public AudioReader withDuration(double seconds) {
        if (!(seconds > 0)) {
            throw new InputException("An excerpt cannot last " + seconds + " s; give more than 0.");
        }
        return new AudioReader(channels, start, seconds, listener);
    }

    /** Returns a reader that tells {@code listener} of doubtful files. Without one, warnings go to the system's log. */
    public AudioReader withListener(Listener listener) {
        return new AudioReader(channels, start, duration, listener);
    }

    /**
     * Reads into memory what {@link #open} would give. Several files must come from one recorder, since nothing can bring
     * them into step afterwards.
     */
    public Audio read(List<Path> files) {
        try (AudioFile recording = open(files)) {
            Limits.checkOneRecorder(recording);
            for (Recorder recorder : recording.recorders()) {
                long more = recorder.sound().frames()
                        - recording.recorders().get(0).sound().frames();
                if (more != 0) {
                    LoggedWarnings.unless(listener)
                            .warn(recorder.name() + " is " + Math.abs(more) + " samples "
                                    + (more < 0 ? "shorter" : "longer") + " than "
                                    + recording.recorders().get(0).name() + " and is "
                                    + (more < 0 ? "padded with silence" : "cut") + "; check that they start together.");
                }
            }
            return recording.readAll();
        }
    }

    /**
     * Opens one multichannel file, or several whose channels follow one another, such as one per microphone. The
     * first gives the rate and the length; the others may be {@link AudioFile#recorders() recorders} of their own.
     *
     * @throws InputException if a file is missing, empty, truncated, damaged or of an unknown format; if a sample is
     *     not finite; or if the files lack the channels or the excerpt
     */
    public AudioFile open(List<Path> files) {
        if (files.isEmpty()) {
            throw new InputException("No audio file was given; give at least one.");
        }
        Listener told = LoggedWarnings.unless(listener);
        List<Decoder> decoders = new ArrayList<>();
        try {
            for (Path file : files) {
                decoders.add(Decoders.open(InputFile.open(file), told));
            }
            AudioFile recording = select(files, decoders, told);
            recording.checkFinite();
            return recording;
        } catch (RuntimeException e) {
            for (Decoder decoder : decoders) {
                decoder.close();
            }
            throw e;
        }
    }

    AudioFile select(List<Path> files, List<Decoder> decoders, Listener told) {
        long frames = firstLength(files, decoders);
        int rate = decoders.get(0).sampleRate();
        long first = Math.round(start * rate);
        if (first >= frames) {
            throw new InputException(files.get(0) + " lasts " + seconds(frames, rate) + ", so nothing follows " + start
                    + " s; start earlier.");
        }
        long wanted = Math.max(1, Math.round(duration * rate));
        if (wanted > frames - first && Double.isFinite(duration)) {
            told.note(files.get(0) + " ends " + seconds(frames - first, rate) + " into the excerpt.");
        }
        int total = 0;
        for (Decoder decoder : decoders) {
            total += decoder.channelCount();
        }
        int[] chosen = chosenChannels(files, total);
        List<AudioFile.Part> parts = new ArrayList<>();
        int offset = 0;
        for (int f = 0; f < files.size(); f++) {
            parts.add(part(files.get(f), decoders.get(f), offset, chosen));
            offset += decoders.get(f).channelCount();
        }
        return new AudioFile(parts, chosen.length, first, Math.min(wanted, frames - first));
    }

    private int[] chosenChannels(List<Path> files, int total) {
        boolean[] seen = new boolean[total];
        int[] chosen = new int[channels.length == 0 ? total : channels.length];
        for (int i = 0; i < chosen.length; i++) {
            chosen[i] = channels.length == 0 ? i : channels[i];
            if (chosen[i] < 0 || chosen[i] >= total) {
                throw new InputException(files.get(0) + (files.size() == 1 ? " has" : " and the other files have")
                        + " no channel " + (chosen[i] + 1L) + " (counting from 1); choose from 1 to " + total + ".");
            }
            if (seen[chosen[i]]) {
                throw new InputException(
                        "Channel " + (chosen[i] + 1) + " (counting from 1) is chosen twice; choose each once.");
            }
            seen[chosen[i]] = true;
        }
        return chosen;
    }

    private static AudioFile.Part part(Path file, Decoder decoder, int offset, int[] chosen) {
        int[] own = new int[chosen.length];
        int[] places = new int[chosen.length];
        int count = 0;
        for (int i = 0; i < chosen.length; i++) {
            if (chosen[i] >= offset && chosen[i] < offset + decoder.channelCount()) {
                own[count] = chosen[i] - offset;
                places[count++] = i;
            }
        }
        return new AudioFile.Part(file, decoder, Arrays.copyOf(own, count), Arrays.copyOf(places, count));
    }

    private static long firstLength(List<Path> files, List<Decoder> decoders) {
        for (int f = 0; f < files.size(); f++) {
            if (decoders.get(f).frames() == 0) {
                throw new InputException(files.get(f) + " holds no samples; record or export it again.");
            }
        }
        return decoders.get(0).frames();
    }

    private static String seconds(long frames, int rate) {
        return String.format(Locale.ROOT, "%.3f s", (double) frames / rate);
    }
}
