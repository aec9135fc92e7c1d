package io.sunder.lab.scenes;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Journal;
import io.sunder.audio.Solos;
import io.sunder.dsp.Energy;
import io.sunder.io.FilterFiles;
import io.sunder.io.LabelFiles;
import io.sunder.linalg.Assignment;
import io.sunder.linalg.Rows;
import io.sunder.score.BssEval;
import io.sunder.separate.Findings;
import io.sunder.separate.Separation;
import io.sunder.separate.Separator;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * One scene, separated and scored.
 *
 * @param sdr the mean over the true talkers, in dB; one that has no track scores 0
 * @param found the number of tracks
 * @param pace the time that separating took, over the recording's length
 */
record Trial(Setup setup, double sdr, int found, double pace, Findings findings) {
    /** What the separator is told. */
    enum Told {
        NOTHING,
        COUNT,
        TURNS,
        FILTERS;

        boolean suits(Setup setup) {
            return setup.takesTurns() ? this != FILTERS : this != TURNS;
        }
    }

    /** Labels are off by up to this many seconds, as a diariser's are. */
    private static final double SLIP = 0.1;

    static Trial run(Setup setup, Path folder, Separator separator, Told told, boolean dry) {
        Cue cue = switch (told) {
            case NOTHING -> Cue.none();
            case COUNT -> Cue.ofSources(setup.talkers());
            case TURNS -> Cue.of(slipped(LabelFiles.read(folder.resolve(RandomScene.TURNS)), new Random(setup.seed())));
            case FILTERS -> Cue.of(FilterFiles.read(List.of(folder.resolve(RandomScene.FILTERS))));
        };
        Audio mixture = RandomScene.mixture(folder);
        long start = System.nanoTime();
        Separation result = separator.withResidual(true).withDry(dry).separate(mixture, cue);
        double pace = (System.nanoTime() - start) / 1e9 / mixture.seconds();
        List<Audio> tracks = result.tracks().subList(0, result.tracks().size() - 1);
        List<Audio> truth = RandomScene.truth(setup, folder, dry);
        int size = Math.max(truth.size(), tracks.size());
        double[][] scores = new double[size][size];
        for (int n = 0; n < truth.size(); n++) {
            for (int k = 0; k < tracks.size(); k++) {
                scores[n][k] = dry ? drySdr(truth.get(n), tracks.get(k)) : imageSdr(truth.get(n), tracks.get(k));
            }
        }
        int[] best = Assignment.best(scores);
        double sdr = IntStream.range(0, truth.size())
                .mapToDouble(n -> scores[n][best[n]])
                .average()
                .orElseThrow();
        return new Trial(setup, sdr, tracks.size(), pace, result.findings());
    }

    private static Solos slipped(Solos turns, Random random) {
        Solos.Builder labels = Solos.builder();
        for (int n = 0; n < turns.names().size(); n++) {
            for (Solos.Span span : turns.spans(n)) {
                labels.add(
                        turns.names().get(n),
                        Math.max(0, span.start() + random.nextDouble(-SLIP, SLIP)),
                        span.end() + random.nextDouble(-SLIP, SLIP));
            }
        }
        return labels.build();
    }

    private static double imageSdr(Audio truth, Audio track) {
        Audio error = track.read(0, track.length());
        for (int m = 0; m < error.channelCount(); m++) {
            Rows.addScaled(error.channel(m), -1, truth.channel(m));
        }
        return 10 * Math.log10(Energy.of(truth) / Energy.of(error));
    }

    /** The direct sound takes its time to reach a microphone, which is within the filter's reach. */
    private static double drySdr(Audio source, Audio track) {
        return Energy.of(track) == 0
                ? 0
                : BssEval.sources()
                        .withThreads(1)
                        .evaluate(List.of(source), List.of(track))
                        .sources()
                        .get(0)
                        .sdr();
    }

    boolean warned(String words) {
        return findings.warnings().stream().anyMatch(warning -> warning.contains(words));
    }

    boolean calledPoor() {
        return warned("probably poor");
    }

    boolean calledSure() {
        return choice("sources").stream().anyMatch(choice -> choice.reason().startsWith("sure"));
    }

    private List<Journal.Choice> choice(String setting) {
        return findings.choices().stream()
                .filter(choice -> choice.setting().equals(setting))
                .toList();
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%s  %5.1f dB  %d%s %s%s",
                setup,
                sdr,
                found,
                warned("There may be") ? "?" : " ",
                choice("route").stream().map(Journal.Choice::value).findFirst().orElse("given"),
                calledPoor() ? ", called poor" : "");
    }
}
