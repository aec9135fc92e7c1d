package io.sunder.exact;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Job;
import io.sunder.exec.ThreadCap;
import io.sunder.exec.Workers;
import io.sunder.method.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Learns each source's filters from where it is alone. They start as the principal eigenvector of each bin of a long
 * window, which leaves the room's reverberation in the source; the refinement then moves it into the filters, since a
 * dry source is sparser and so easier to separate.
 */
public final class SoloLearning {
    private static final double SHORTEST_PASSAGE = 0.2;
    private static final double LEAST_SECONDS = 0.5;
    /** With less than this of any source, the filters go on learning from where the sources sound together. */
    private static final double ENOUGH_SECONDS = 4;

    private static final double POOR_SECONDS = 1.5;
    private static final double MOST_SECONDS = 10;
    /** Bounds the memory that many channels at a high rate take. */
    private static final double MOST_SAMPLES = 4e6;
    /** A solo this far below the loudest in amplitude, 50 dB, is a pause. */
    private static final double PAUSE = 3e-3;

    private SoloLearning() {}

    public static Filters learn(Recording mixture, Solos solos, Settings settings, Job job) {
        Passages.check(mixture, solos, job.listener());
        return ThreadCap.run(job, own -> learnChecked(mixture, solos, settings, own));
    }

    private static Filters learnChecked(Recording mixture, Solos solos, Settings settings, Job job) {
        List<TrainingAudio> trainingAudios = trainingAudios(mixture, solos, job.listener());
        double shortest = trainingAudios.stream()
                .mapToDouble(TrainingAudio::seconds)
                .min()
                .orElse(0);
        boolean together = trainingAudios.size() > 1
                && trainingAudios.size() <= BlindLearning.MOST_SOURCES
                && (shortest < ENOUGH_SECONDS || settings.find(Settings.EFFORT).orElse(null) == Settings.Effort.BEST);
        InitialSource[] initialSources = apart(trainingAudios, settings, job.stage(0, together ? 0.3 : 1));
        if (!together) {
            return LearntFilters.of(solos.names(), initialSources, mixture.sampleRate());
        }
        TrainingAudio trainingAudio = ExcerptSelector.of(mixture, job.stage(0.3, 0.4));
        int[] some = trainingAudio.spread(2);
        boolean sustained = Spectra.brief(trainingAudio.at(some), trainingAudio.sampleRate(), job.workers())
                .sustained();
        Plan plan = Plan.ofMixture(trainingAudio.seconds(), sustained, settings);
        Refinement model = Refinement.of(trainingAudio, initialSources, plan, job.stage(0.4, 1));
        return LearntFilters.of(solos.names(), model.filters(), trainingAudio.sampleRate());
    }

    /** Warns if a source is alone for too few seconds to be learnt well. */
    public static void warnIfShort(String name, double seconds, Listener listener) {
        if (seconds < POOR_SECONDS) {
            listener.warn(alone(name, seconds) + ", so its track may be poor; label about 5 s of it.");
        }
    }

    private static String alone(String name, double seconds) {
        return String.format(Locale.ROOT, "'%s' sounds alone for only %.2f s", name, seconds);
    }

    private static List<TrainingAudio> trainingAudios(Recording mixture, Solos solos, Listener listener) {
        int rate = mixture.sampleRate();
        int most = (int) Math.max(2.0 * rate, Math.min(MOST_SECONDS * rate, MOST_SAMPLES / mixture.channelCount()));
        List<TrainingAudio> trainingAudios = new ArrayList<>();
        for (int n = 0; n < solos.names().size(); n++) {
            List<float[][]> passages = Passages.of(mixture, solos, n, (int) (SHORTEST_PASSAGE * rate), most);
            double seconds =
                    passages.stream().mapToDouble(passage -> passage[0].length).sum() / rate;
            if (seconds < LEAST_SECONDS) {
                throw new InputException(alone(solos.names().get(n), seconds)
                        + ", not counting silence and scraps under " + SHORTEST_PASSAGE + " s; label at least "
                        + LEAST_SECONDS + " s in which only it sounds, and better 5.");
            }
            warnIfShort(solos.names().get(n), seconds, listener);
            trainingAudios.add(TrainingAudio.of(passages, rate));
        }
        double loudest =
                trainingAudios.stream().mapToDouble(TrainingAudio::level).max().orElse(0);
        for (int n = 0; n < trainingAudios.size(); n++) {
            if (trainingAudios.get(n).level() <= PAUSE * loudest) {
                throw new InputException(
                        "The spans of '" + solos.names().get(n) + "' hold next to no sound; correct their times.");
            }
        }
        return trainingAudios;
    }

    /** Sources take a thread each, in waves between which the listener is heard. */
    private static InitialSource[] apart(List<TrainingAudio> trainingAudios, Settings settings, Job job) {
        InitialSource[] initialSources = new InitialSource[trainingAudios.size()];
        int wave = job.workers().count();
        for (int done = 0; done < initialSources.length; done += wave) {
            int first = done, count = Math.min(wave, initialSources.length - done);
            job.workers()
                    .forEach(
                            count,
                            (i, worker) -> initialSources[first + i] = alone(trainingAudios.get(first + i), settings));
            job.reached((double) (first + count) / initialSources.length);
        }
        return initialSources;
    }

    private static InitialSource alone(TrainingAudio trainingAudio, Settings settings) {
        int rate = trainingAudio.sampleRate();
        boolean sustained = Spectra.brief(
                        Arrays.copyOf(trainingAudio.samples(), Math.min(2, trainingAudio.samples().length)),
                        rate,
                        Workers.SERIAL)
                .sustained();
        Plan plan = Plan.ofSolo(trainingAudio.seconds(), sustained, settings);
        Spectra spectra = Spectra.of(
                trainingAudio.samples(), rate, GaborFrame.sizeNear(1250 * plan.tail(), rate), 4, Workers.SERIAL);
        float[] everything = new float[spectra.bins()];
        Arrays.fill(everything, 1);
        InitialSource[] initialSource = {InitialSource.of(spectra, t -> everything)};
        return Refinement.of(trainingAudio, initialSource, plan, Job.QUIET).filters()[0];
    }
}
