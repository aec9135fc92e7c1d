package io.sunder.method;

import io.sunder.audio.Filters;
import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.kernel.Workers;
import io.sunder.mixing.Excerpt;
import io.sunder.mixing.Wideband;
import io.sunder.prior.Garrote;
import java.util.List;

/** The default: exact steps onto the mixture, in turn with a denoiser whose threshold falls. */
public final class Auto implements FilterMethod {
    public static final Setting<Double> SLACK = Setting.number(
            "slack", "X", 1e-9, 1e3, "How far the sources may miss the mixture, relative to the filters' mean gain.");

    @Override
    public String name() {
        return "auto";
    }

    @Override
    public String summary() {
        return "The default. The cleanest tracks, with nothing to tune.";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(Settings.EFFORT, Settings.WINDOW, SLACK, Settings.ITERATIONS);
    }

    @Override
    public BlockSolver prepare(Filters filters, int length, Settings settings, Workers workers) {
        int size = GaborFrame.sizeNear(settings.get(Settings.WINDOW, 55.0), filters.sampleRate());
        int count = filters.sourceCount();
        int iterations = settings.get(
                Settings.ITERATIONS,
                switch (settings.get(Settings.EFFORT, Settings.Effort.NORMAL)) {
                    case FAST -> 25;
                    case NORMAL -> 60;
                    case BEST -> 200;
                });
        double slack = settings.get(SLACK, 1e-3) * count;
        Excerpt excerpt = Excerpt.of(length, filters.length(), size, size / 4);
        Wideband wideband = new Wideband(filters, excerpt, workers);
        GaborFrame frame = new GaborFrame(excerpt.lanes(), Window.HANN, size, size / 4);
        Garrote[] garrotes = new Garrote[workers.count()];
        for (int i = 0; i < garrotes.length; i++) {
            garrotes[i] = new Garrote(frame);
        }
        int samples = excerpt.lanes().newSignal(2 * size).length;
        return (mixture, job) -> {
            float[][] sources = new float[count][samples],
                    duals = new float[count][samples],
                    clean = new float[count][samples];
            wideband.observe(mixture);
            workers.forEach(count, (n, worker) -> wideband.load(n, sources[n]));
            for (int i = 0; i < iterations; i++) {
                float threshold = (float) (2.1 / count * Math.pow(0.1, i / (double) iterations));
                wideband.project(slack);
                workers.forEach(count, (n, worker) -> {
                    wideband.unload(n, sources[n]);
                    combine(duals[n], 1, duals[n], sources[n]);
                    garrotes[worker].denoise(duals[n], threshold, clean[n]);
                    combine(duals[n], -1, clean[n], duals[n]);
                    combine(sources[n], -1, duals[n], clean[n]);
                });
                if (i % 4 == 3) {
                    workers.forEach(count, (n, worker) -> wideband.load(n, clean[n]));
                    wideband.guessUnobserved();
                }
                workers.forEach(count, (n, worker) -> wideband.load(n, sources[n]));
                job.reached((i + 1.0) / iterations);
            }
            wideband.project(slack);
            workers.forEach(count, (n, worker) -> {
                wideband.unload(n, sources[n]);
                sources[n] = excerpt.lanes().get(sources[n], 0, excerpt.past() + length);
            });
            return new Estimate(sources, excerpt.past());
        };
    }

    private static void combine(float[] out, float weight, float[] weighted, float[] plain) {
        for (int i = 0; i < out.length; i++) {
            out[i] = weight * weighted[i] + plain[i];
        }
    }
}
