package io.sunder.finish;

import io.sunder.audio.Audio;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.mixing.Excerpt;
import io.sunder.prior.learnt.Activations;
import io.sunder.prior.learnt.Network;
import io.sunder.prior.learnt.NetworkFile;
import io.sunder.spatial.DcOffset;
import java.util.Arrays;
import java.util.List;

/** Improves the images that exact convolution found, which must hand noise and a swaying head's echoes to some source. */
public final class Finish {
    private static final double LEAST_SECONDS = 3;
    private static final int MOST_CHANNELS = 16;
    private static final int LOWEST_RATE = 7000;

    private Finish() {}

    /** Read when it is first asked for. */
    private static final class BuiltIn {
        static final Network NETWORK = NetworkFile.resource("fusion-1", Network.Task.FUSION);
    }

    /** Tells whether there is enough in a recording to find covariances from. */
    public static boolean suits(int channels, double seconds, int rate) {
        return channels >= 2 && channels <= MOST_CHANNELS && seconds >= LEAST_SECONDS && rate >= LOWEST_RATE;
    }

    /** Replaces {@code images}, [source][channel][sample], by the result of this many rounds of {@link Fusion}, where it is trusted. */
    public static void apply(Audio mixture, float[][][] images, int rounds, Job job) {
        float[][] samples = mixture.read(0, mixture.length()).channels();
        var silences = Excerpt.silences(samples);
        DcOffset.remove(samples);
        if (Rows.dot(samples, samples) == 0) {
            return;
        }
        Workers workers = job.workers();
        CandidateEstimates opinions = new CandidateEstimates(samples, images, mixture.sampleRate(), workers);
        Fusion fusion = new Fusion(BuiltIn.NETWORK, opinions, CandidateEstimates.BINS);
        Activations[] spaces = new Activations[workers.count()];
        Arrays.setAll(
                spaces,
                worker -> new Activations(BuiltIn.NETWORK, opinions.frame().steps(), false));
        for (int round = 0; round < rounds; round++) {
            fusion.begin(workers);
            workers.forEach(images.length, (n, worker) -> fusion.weigh(n, spaces[worker]));
            job.reached((round + 1.0) / rounds);
        }
        float[][][] fused = new float[images.length][samples.length][];
        workers.forEach(images.length, (n, worker) -> {
            Arrays.setAll(fused[n], m -> opinions.inSamples(fusion.estimate(n)[m]));
            silence(fused[n], silences);
            silence(images[n], silences);
        });
        silence(samples, silences);
        Fallback.blend(samples, images, fused, mixture.sampleRate());
    }

    private static void silence(float[][] channels, List<Excerpt.Span> spans) {
        for (float[] channel : channels) {
            spans.forEach(span -> Arrays.fill(channel, span.start(), span.end(), 0));
        }
    }
}
