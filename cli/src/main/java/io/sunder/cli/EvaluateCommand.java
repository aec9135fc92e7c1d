package io.sunder.cli;

import io.sunder.audio.InputException;
import io.sunder.io.AudioFile;
import io.sunder.io.AudioFiles;
import io.sunder.io.file.FileNames;
import io.sunder.json.Json;
import io.sunder.output.Counted;
import io.sunder.output.SoundFolders;
import io.sunder.score.BssEval;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Scores separated tracks against the true ones, by BSS Eval and SI-SDR.",
        footer = "  sunder evaluate --reference scene/sources --estimate out")
final class EvaluateCommand implements Subcommand {
    @Option(
            names = "--reference",
            paramLabel = "FILE",
            arity = "1..*",
            required = true,
            description = "The true tracks, or a folder of them.")
    private List<Path> references;

    @Option(
            names = "--estimate",
            paramLabel = "FILE",
            arity = "1..*",
            required = true,
            description = "The separated tracks in the same order, or a folder that holds them under the same names.")
    private List<Path> estimates;

    @Option(names = "--images", description = "The tracks are images, with a channel per microphone. Adds ISR.")
    private boolean images;

    @Option(names = "--permute", description = "Pairs the tracks so that the mean SIR is highest.")
    private boolean permute;

    @Option(names = "--window", paramLabel = "S", description = "Also scores each window of S seconds on its own.")
    private @Nullable Double window;

    @Option(names = "--json", description = "Prints JSON instead of a table.")
    private boolean json;

    @Mixin
    private ThreadOptions threads;

    @Override
    public void run(Console console) throws IOException {
        BssEval eval = (images ? BssEval.images() : BssEval.sources())
                .withPermutation(permute)
                .withThreads(threads.count())
                .withListener(console);
        if (window != null) {
            eval = eval.withWindow(window);
        }
        List<Path> truth = SoundFolders.expand(references);
        List<Path> separated = matching(truth, console);
        List<Path> files = Stream.concat(truth.stream(), separated.stream()).toList();
        List<AudioFile> tracks = new ArrayList<>();
        try {
            for (Path file : files) {
                tracks.add(AudioFiles.reader().withListener(console).open(List.of(file)));
            }
            check(files, tracks, console);
            int count = truth.size();
            ScoreSheet sheet = new ScoreSheet(
                    truth,
                    separated,
                    images,
                    eval.evaluate(tracks.subList(0, count), tracks.subList(count, 2 * count)));
            console.out().println(json ? Json.write(sheet.json()) : Console.printable(sheet.table()));
        } finally {
            tracks.forEach(AudioFile::close);
        }
    }

    /** Returns the estimate of each reference. */
    private List<Path> matching(List<Path> truth, Console console) throws IOException {
        List<Path> files = SoundFolders.expand(estimates);
        List<String> wanted = truth.stream().map(FileNames::stemOf).toList();
        List<String> offered = files.stream().map(FileNames::stemOf).toList();
        boolean sameNames = offered.containsAll(wanted) && Set.copyOf(wanted).size() == wanted.size();
        boolean folder = Files.isDirectory(estimates.get(0)) || Files.isDirectory(references.get(0));
        if (sameNames && folder) {
            return wanted.stream().map(name -> files.get(offered.indexOf(name))).toList();
        }
        if (files.size() != truth.size()) {
            throw new InputException("The references are " + String.join(", ", wanted) + " but the estimates "
                    + String.join(", ", offered) + "; give one estimate for each reference.");
        }
        if (!permute && (folder || (sameNames && !wanted.equals(offered)))) {
            console.warn("The tracks are paired in order, and their names differ; --permute finds the best pairing.");
        }
        return files;
    }

    private void check(List<Path> files, List<AudioFile> tracks, Console console) {
        for (int n = 0; n < tracks.size(); n++) {
            AudioFile track = tracks.get(n);
            if (track.channelCount() > track.frames()) {
                throw new InputException(files.get(n) + " has " + track.channelCount() + " channels of "
                        + Counted.of(track.frames(), "sample")
                        + ", so samples and channels are probably swapped; transpose the"
                        + " array before writing it, to a row per sample.");
            }
        }
        AudioFile first = tracks.get(0);
        for (int n = 0; n < tracks.size(); n++) {
            AudioFile track = tracks.get(n);
            if (track.sampleRate() != first.sampleRate()) {
                throw new InputException(files.get(n) + " is sampled at " + track.sampleRate() + " Hz but "
                        + files.get(0) + " at " + first.sampleRate() + " Hz; resample them to one rate.");
            }
            if (track.channelCount() != first.channelCount()) {
                throw new InputException(
                        files.get(n) + " has " + Counted.of(track.channelCount(), "channel") + " but " + files.get(0)
                                + " has " + first.channelCount()
                                + "; compare dry sources with dry sources, or images with images under --images.");
            }
        }
        if (!images && first.channelCount() > 1) {
            throw new InputException(files.get(0) + " has " + first.channelCount()
                    + " channels and a dry source has one; add --images to score source images.");
        }
        long longest = tracks.stream().mapToLong(AudioFile::frames).max().orElseThrow();
        for (int n = 0; n < tracks.size(); n++) {
            if (tracks.get(n).frames() < longest) {
                console.note(files.get(n) + " is " + (longest - tracks.get(n).frames())
                        + " samples shorter than the longest track, and counts as silent after its end.");
            }
        }
    }
}
