package io.sunder.run.internal;

import io.sunder.audio.Solos;
import io.sunder.audio.Track;
import io.sunder.corpus.Clip;
import io.sunder.corpus.ResultManifests;
import io.sunder.io.file.FileNames;
import io.sunder.io.label.Utterance;
import io.sunder.io.text.TextFile;
import io.sunder.output.OutputFolder;
import io.sunder.report.RunResult;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/** Writes a file for each turn of a run, and their index. */
final class UtteranceFiles {
    private final RunResult result;
    private final GivenTurns given;
    private final TrackNames names;
    private final OutputFolder folder;
    private final long first;
    private final int rate;
    private final FileNames stems = new FileNames();
    private final List<String> unseparated = new ArrayList<>();
    private final List<String> outside = new ArrayList<>();

    /** @param first the frame of the whole recording at which the tracks start */
    UtteranceFiles(RunResult result, GivenTurns given, TrackNames names, OutputFolder folder, long first) {
        this.result = result;
        this.given = given;
        this.names = names;
        this.folder = folder;
        this.first = first;
        this.rate = result.mixture().sampleRate();
    }

    List<Clip> write() throws IOException {
        Map<Track, Path> tracks = new LinkedHashMap<>();
        result.tracks()
                .forEach((track, file) -> tracks.put(track, folder.staging().resolve(file)));
        List<Clip> clips = new ArrayList<>();
        try (UtteranceCutter cutter = new UtteranceCutter(
                tracks, result.mixture(), result.gain(), result.call().format())) {
            for (Utterance turn : given.turns().isEmpty() ? foundTurns() : given.turns()) {
                long start = frames(turn.start()) - first;
                // As lhotse counts, so that the length is the one that it expects.
                long end = start + frames(Math.min(turn.end() - turn.start(), Integer.MAX_VALUE));
                long from = Math.max(0, start), to = Math.min(result.mixture().frames(), end);
                if (from < to) {
                    clips.add(cut(turn, from, to - from, cutter));
                }
                // Times are rounded to hundredths, and often pass the end by one.
                if (from >= to || (Double.isFinite(turn.end()) && end - start - (to - from) > 0.02 * rate)) {
                    outside.add(turn.id().isEmpty() ? turn.speaker() : turn.id());
                }
            }
        }
        warn(unseparated, "has no track, so it is cut from the mixture as it is", "label its speaker alone for 5 s");
        warn(outside, "reaches beyond what was separated, and is cut short or left out", "check its times");
        Files.writeString(
                folder.file(Clip.INDEX), clips.stream().map(Clip::line).collect(Collectors.joining()));
        retireEarlier();
        return clips;
    }

    /** Half a sample rounds up, whatever the last binary digit of the product says. */
    private long frames(double seconds) {
        return Math.round(seconds * rate + 1e-6);
    }

    private List<Utterance> foundTurns() {
        List<Utterance> turns = new ArrayList<>();
        double offset = (double) first / rate;
        result.turns().ifPresent(found -> {
            for (int n = 0; n < found.names().size(); n++) {
                for (Solos.Span span : found.spans(n)) {
                    turns.add(Utterance.of(found.names().get(n), offset + span.start(), offset + span.end()));
                }
            }
        });
        turns.sort(Comparator.comparingDouble(Utterance::start));
        return turns;
    }

    private Clip cut(Utterance turn, long start, long frames, UtteranceCutter cutter) throws IOException {
        boolean named = given.namesSpeaker(turn);
        String track = given.turns().isEmpty()
                ? turn.speaker()
                : named ? names.of(turn.speaker()) : cutter.loudest(start, frames);
        // The source-1 of one recording is not that of another.
        boolean numbered = result.cue().names().isEmpty() && !names.changes().containsValue(track);
        String speaker = numbered ? given.recording() + "-" + track : track;
        double from = (double) (first + start) / rate, to = (double) (first + start + frames) / rate;
        // Kaldi wants ids to start with their speaker's.
        String id = !turn.id().isEmpty()
                ? turn.id()
                : String.format(
                        Locale.ROOT,
                        "%s-%08d-%08d",
                        numbered ? speaker : speaker + "-" + given.recording(),
                        Math.round(1000 * from),
                        Math.round(1000 * to));
        if (!cutter.has(track)) {
            unseparated.add(id);
        }
        String name = Clip.FOLDER + "/" + stems.claim(id) + ".wav";
        Path file = folder.file(name);
        int channel = cutter.cut(track, start, frames, file);
        return new Clip(
                turn.named(id, speaker).between(from, to),
                given.recording(),
                name,
                rate,
                frames,
                channel,
                checksum(file));
    }

    private void warn(List<String> turns, String fault, String remedy) {
        if (!turns.isEmpty()) {
            result.journal()
                    .warn("The turn " + TextFile.quote(turns.get(0)) + " " + fault + " (" + turns.size() + " in all); "
                            + remedy + ".");
        }
    }

    /** An earlier index shows which files Sunder wrote, and its checksums that nobody has changed them since. */
    private void retireEarlier() throws IOException {
        List<Clip> earlier;
        try {
            earlier = Clip.parse(Files.readAllBytes(folder.destination(Clip.INDEX)));
        } catch (IOException missingOrDamaged) {
            return;
        }
        for (Clip clip : earlier) {
            Path file = folder.destination(clip.file());
            if (Files.isRegularFile(file) && checksum(file) == clip.checksum()) {
                folder.retire(clip.file());
            }
        }
    }

    private static long checksum(Path file) throws IOException {
        CRC32 sum = new CRC32();
        try (InputStream in = new CheckedInputStream(Files.newInputStream(file), sum)) {
            in.transferTo(OutputStream.nullOutputStream());
        }
        return sum.getValue();
    }

    /** Writes the manifests of a run that is not part of a batch. */
    void list(List<Clip> clips) throws IOException {
        ResultManifests manifests = new ResultManifests();
        manifests.add(result.folder().toAbsolutePath().toString(), clips);
        for (String name : ResultManifests.FILES) {
            manifests.write(name, folder.file(name));
        }
    }
}
