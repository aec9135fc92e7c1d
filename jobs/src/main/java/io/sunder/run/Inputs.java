package io.sunder.run;

import io.sunder.audio.Cue;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import io.sunder.io.AudioFile;
import io.sunder.io.AudioFiles;
import io.sunder.io.AudioReader;
import io.sunder.io.FilterFiles;
import io.sunder.io.FilterReader;
import io.sunder.run.internal.BatchEntry;
import io.sunder.run.internal.GivenTurns;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The files of one recording, the part of it to use, and what is known of it; by default all of it, and nothing.
 * Immutable: each {@code with} call returns a copy, and the last of filters, labels and cue holds.
 */
public final class Inputs {
    @SuppressWarnings("ArrayRecordComponent")
    private record Part(int[] channels, double start, double duration) {
        boolean isExcerpt() {
            return start > 0 || Double.isFinite(duration);
        }
    }

    /** Where the cue comes from: filter files if there is a reader for them, else a label file, else the value. */
    private record Known(List<Path> files, @Nullable FilterReader reader, Cue value) {}

    private final List<Path> mixture;
    private final Part part;
    private final Known known;
    private final List<Path> references;

    private Inputs(List<Path> mixture, Part part, Known known, List<Path> references) {
        this.mixture = List.copyOf(mixture);
        this.part = part;
        this.known = known;
        this.references = List.copyOf(references);
    }

    /** Starts from one multichannel file, or one file for each microphone. */
    public static Inputs of(List<Path> mixture) {
        Part all = new Part(new int[0], 0, Double.POSITIVE_INFINITY);
        return new Inputs(mixture, all, new Known(List.of(), null, Cue.none()), List.of());
    }

    /** Uses these channels, counted from 0 across all files. */
    public Inputs withChannels(int... channels) {
        return new Inputs(mixture, new Part(channels.clone(), part.start, part.duration), known, references);
    }

    /** Uses an excerpt, in seconds; the duration may be infinite. Solos still count from the start of the file. */
    public Inputs withExcerpt(double start, double duration) {
        return new Inputs(mixture, new Part(part.channels, start, duration), known, references);
    }

    /** Takes the room's impulse responses from these files, or folders of them. */
    public Inputs withFilters(List<Path> files) {
        return withFilters(files, FilterFiles.reader());
    }

    /** Takes the impulse responses that {@code reader} picks from these files. */
    public Inputs withFilters(List<Path> files, FilterReader reader) {
        return new Inputs(mixture, part, new Known(List.copyOf(files), reader, Cue.none()), references);
    }

    /** Takes solos from a label file, or from lhotse's supervisions. */
    public Inputs withLabels(Path file) {
        return new Inputs(mixture, part, new Known(List.of(file), null, Cue.none()), references);
    }

    /** Takes a cue that is already at hand. */
    public Inputs withCue(Cue cue) {
        return new Inputs(mixture, part, new Known(List.of(), null, cue), references);
    }

    /** Adds the true sources or images, or folders of them, to score the tracks against. */
    public Inputs withReferences(List<Path> references) {
        return new Inputs(mixture, part, known, references);
    }

    /** Returns the recording's files. */
    public List<Path> mixtureFiles() {
        return mixture;
    }

    /** Returns the filter files or the label file; perhaps none. */
    public List<Path> cueFiles() {
        return known.files;
    }

    /** Returns the label file, if the cue comes from one. */
    public Optional<Path> labelFile() {
        return known.reader == null ? known.files.stream().findFirst() : Optional.empty();
    }

    /** Returns where the excerpt starts, in seconds. */
    public double excerptStart() {
        return part.start;
    }

    /** Returns how long the excerpt may last, in seconds; perhaps infinity. */
    public double excerptDuration() {
        return part.duration;
    }

    /** Returns the references as they were given. */
    public List<Path> references() {
        return references;
    }

    /** Opens the chosen part of the recording. */
    public AudioFile openMixture(Listener listener) {
        AudioFile opened = reader(listener).withChannels(part.channels).open(mixture);
        if (part.channels.length > 0 || part.isExcerpt()) {
            String channels = Arrays.stream(part.channels)
                    .mapToObj(index -> Integer.toString(index + 1))
                    .collect(Collectors.joining(","));
            listener.note(String.format(
                    Locale.ROOT,
                    "Using %s from %.3f s to %.3f s.",
                    channels.isEmpty() ? "all channels" : "channels " + channels,
                    part.start,
                    part.start + opened.seconds()));
        }
        return opened;
    }

    /** Opens the same excerpt of a file that runs alongside the recording, such as a reference. */
    public AudioFile openAlongside(Path file, Listener listener) {
        return reader(listener).open(List.of(file));
    }

    private AudioReader reader(Listener listener) {
        return AudioFiles.reader().withListener(listener).withStart(part.start).withDuration(part.duration);
    }

    /** Reads the cue, fitted to what {@link #openMixture} gave. */
    public Cue readCue(Recording opened, Listener listener) {
        if (known.reader != null) {
            return Cue.of(
                    known.reader.withMixture(opened).withListener(listener).read(known.files));
        }
        if (labelFile().isPresent()) {
            return GivenTurns.of(this, BatchEntry.NONE, listener).cue(this, opened, listener);
        }
        Cue cue = known.value;
        return part.isExcerpt() ? cue.solos().map(this::inExcerpt).map(Cue::of).orElse(cue) : cue;
    }

    /** Moves spans from the file's times, in which they were marked, to the excerpt's. */
    private Solos inExcerpt(Solos solos) {
        Solos.Builder moved = Solos.builder();
        for (int n = 0; n < solos.names().size(); n++) {
            boolean heard = false;
            for (Solos.Span span : solos.spans(n)) {
                double from = Math.max(0, span.start() - part.start);
                double to = Math.min(part.duration, span.end() - part.start);
                if (from < to) {
                    moved.add(solos.names().get(n), from, to);
                    heard = true;
                }
            }
            if (!heard) {
                throw new InputException("'" + solos.names().get(n) + "' has no span within the excerpt."
                        + " Spans count from the start of the file; widen the excerpt, or leave that source out.");
            }
        }
        return moved.build();
    }
}
