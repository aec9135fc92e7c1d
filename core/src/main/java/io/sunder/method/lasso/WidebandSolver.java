package io.sunder.method.lasso;

import io.sunder.audio.Filters;
import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.method.Framing;
import io.sunder.method.Settings;
import io.sunder.mixing.Excerpt;
import io.sunder.mixing.FramewiseMixing;
import io.sunder.mixing.GaborMixing;
import io.sunder.mixing.Wideband;
import io.sunder.prior.L1;
import io.sunder.prior.Prior;
import io.sunder.solver.DouglasRachford;
import io.sunder.solver.FusedLasso;
import io.sunder.solver.Problem;
import io.sunder.solver.Solver;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Exact convolution with one Gabor frame per layer, ready to be solved under any prior. */
final class WidebandSolver {
    private static final double LAMBDA = 1e-5;

    private final Settings settings;
    private final Descent descent;
    private final Excerpt excerpt;
    private final Wideband wideband;
    private final List<GaborFrame> frames;
    private final GaborMixing mixing;
    private final int sources;
    private @Nullable FramewiseMixing framewise;

    WidebandSolver(
            Filters filters, int length, List<Framing> layers, Settings settings, int iterations, Workers workers) {
        this.settings = settings;
        descent = new Descent(settings, iterations);
        int size = 0, hop = 1;
        for (Framing layer : layers) {
            size = Math.max(size, layer.size());
            hop *= layer.hop()
                    / BigInteger.valueOf(hop)
                            .gcd(BigInteger.valueOf(layer.hop()))
                            .intValue();
        }
        excerpt = Excerpt.of(length, filters.length(), size, hop);
        wideband = new Wideband(filters, excerpt, workers);
        frames = layers.stream().map(layer -> layer.frame(excerpt.lanes())).toList();
        mixing = new GaborMixing(wideband, frames, workers);
        sources = filters.sourceCount();
    }

    GaborFrame frame(int layer) {
        return frames.get(layer);
    }

    int past() {
        return excerpt.past();
    }

    private FramewiseMixing framewise(Workers workers) {
        framewise = framewise == null ? new FramewiseMixing(wideband, frames.get(0), workers) : framewise;
        return framewise;
    }

    /** Returns [layer][source][past + sample]. */
    float[][][] solve(float[][] mixture, Prior prior, Penalty penalty, Job job) {
        wideband.observe(mixture);
        double unit = penalty.unit(mixing);
        Problem problem = new Problem(mixing, prior, settings.get(Descent.LAMBDA, LAMBDA) * unit);
        double count = frames.stream().mapToDouble(GaborFrame::coefficientCount).sum() * sources;
        boolean fuses = prior instanceof L1 && frames.size() == 1 && !settings.get(Descent.HISTORY, false);
        Supplier<Solver> splitting = () -> {
            double threshold = penalty.threshold(problem, mixing, sources, count);
            return fuses
                    ? new FusedLasso(framewise(job.workers()), threshold)
                    : new DouglasRachford(threshold, false, job.workers());
        };
        float[][] coefficients = mixing.newCoefficients();
        Descent.report(descent.run(problem, coefficients, unit / 10, splitting, job), job);
        float[][][] layers = new float[frames.size()][][];
        for (int layer = 0; layer < layers.length; layer++) {
            layers[layer] = mixing.layer(coefficients, layer);
        }
        return layers;
    }
}
