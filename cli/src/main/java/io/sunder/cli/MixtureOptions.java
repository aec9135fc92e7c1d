package io.sunder.cli;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Solos;
import io.sunder.io.AudioFile;
import io.sunder.io.AudioFiles;
import io.sunder.io.AudioReader;
import io.sunder.io.text.Times;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that name a recording, and the part of it to use. */
final class MixtureOptions {
    private static final int MAX_CHANNELS = 0xFFFF;

    @Parameters(
            paramLabel = "MIX",
            arity = "1..*",
            description = "The recording: one multichannel file, or one file per microphone.")
    private List<Path> files;

    @Option(
            names = "--channels",
            paramLabel = "LIST",
            description = "The channels to use, counted from 1 across all files, such as 1,3-5.")
    private @Nullable String channels;

    @Option(names = "--start", paramLabel = "TIME", description = "Where to start, in seconds or m:ss.")
    private @Nullable String start;

    @Option(names = "--duration", paramLabel = "TIME", description = "How much to use, in seconds or m:ss.")
    private @Nullable String duration;

    List<Path> files() {
        return files;
    }

    AudioFile open(Listener listener) {
        AudioReader reader = excerptReader(listener);
        if (channels != null) {
            reader = reader.withChannels(NumberList.indices("--channels", channels, MAX_CHANNELS));
        }
        AudioFile mixture = reader.open(files);
        if (channels != null || start != null || duration != null) {
            // Through the listener this reaches the run's record and report.
            listener.note(String.format(
                    Locale.ROOT,
                    "Using %s from %.3f s to %.3f s.",
                    channels == null ? "all channels" : "channels " + channels,
                    startSeconds(),
                    startSeconds() + mixture.seconds()));
        }
        return mixture;
    }

    /** Opens the same excerpt of a file that runs alongside the recording, such as a true source. */
    AudioFile openAlongside(Path file, Listener listener) {
        return excerptReader(listener).open(List.of(file));
    }

    /** Moves spans from the file's times, in which they were marked, to the excerpt's. */
    Solos inExcerpt(Solos solos) {
        if (start == null && duration == null) {
            return solos;
        }
        double origin = startSeconds();
        double length = durationSeconds();
        Solos.Builder moved = Solos.builder();
        for (int n = 0; n < solos.names().size(); n++) {
            boolean heard = false;
            for (Solos.Span span : solos.spans(n)) {
                double from = Math.max(0, span.start() - origin);
                double to = Math.min(length, span.end() - origin);
                if (from < to) {
                    moved.add(solos.names().get(n), from, to);
                    heard = true;
                }
            }
            if (!heard) {
                throw new InputException("'" + solos.names().get(n) + "' has no span within --start and --duration."
                        + " Spans count from the start of the file; widen the excerpt, or leave that source out.");
            }
        }
        return moved.build();
    }

    private AudioReader excerptReader(Listener listener) {
        return AudioFiles.reader()
                .withListener(listener)
                .withStart(startSeconds())
                .withDuration(durationSeconds());
    }

    private double startSeconds() {
        return start == null ? 0 : seconds("--start", start);
    }

    private double durationSeconds() {
        return duration == null ? Double.POSITIVE_INFINITY : seconds("--duration", duration);
    }

    private static double seconds(String flag, String time) {
        try {
            return Times.parse(time.strip()).doubleValue();
        } catch (InputException e) {
            throw new InputException(flag + " " + e.getMessage(), e);
        }
    }
}
