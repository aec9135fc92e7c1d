package io.sunder.mixing;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import java.util.Arrays;
import java.util.List;

/**
 * The wideband model on coefficients: each source is the sum of its layers, one per Gabor frame, and T is that synthesis
 * followed by exact convolution. With J Parseval frames T T* is J A A*, so the step onto the mixture keeps its closed
 * form.
 */
public final class GaborMixing implements Mixing.Projecting {
    private final Wideband wideband;
    private final List<GaborFrame> frames;
    private final Workers workers;
    private final int sources;
    private final float[][] signals;
    private final float[][] layers;
    private final Complexes[] scratch;
    private final Workers.Task synthesise = this::synthesise;
    private final Workers.Task analyse = this::analyse;
    private float[][] current = new float[0][];
    private boolean correcting;

    public GaborMixing(Wideband wideband, List<GaborFrame> frames, Workers workers) {
        this.wideband = wideband;
        this.frames = List.copyOf(frames);
        this.workers = workers;
        sources = wideband.transfer().sourceCount();
        int size = 0;
        for (GaborFrame frame : frames) {
            size = Math.max(size, frame.size());
        }
        int length = wideband.excerpt().lanes().length() + size * LANES;
        signals = new float[sources][length];
        layers = new float[workers.count()][length];
        scratch = Complexes.several(workers.count(), size / 2 * LANES);
    }

    @Override
    public float[][] newCoefficients() {
        float[][] planes = new float[2 * sources * frames.size()][];
        for (int plane = 0; plane < planes.length; plane++) {
            planes[plane] = new float[frames.get(plane / (2 * sources)).coefficientCount()];
        }
        return planes;
    }

    @Override
    public double gradient(float[][] coefficients, float[][] gradient) {
        // With the guess made from these very coefficients, the unobserved samples drop out of the fit.
        guessUnobserved(coefficients);
        double fit = wideband.gradient();
        current = gradient;
        correcting = false;
        workers.forEach(sources, analyse);
        return fit;
    }

    @Override
    public double lipschitz() {
        return frames.size() * wideband.transfer().largestGain();
    }

    @Override
    public void project(float[][] coefficients, double slack) {
        load(coefficients);
        wideband.project(slack / frames.size());
        correcting = true;
        workers.forEach(sources, analyse);
    }

    @Override
    public void guessUnobserved(float[][] coefficients) {
        load(coefficients);
        wideband.guessUnobserved();
    }

    /** Returns one layer of the sources as [source][past + sample]. */
    public float[][] layer(float[][] coefficients, int layer) {
        Excerpt excerpt = wideband.excerpt();
        float[][] out = new float[sources][];
        workers.forEach(sources, (n, worker) -> {
            synthesiseLayer(coefficients, layer, n, layers[worker], worker);
            out[n] = excerpt.lanes().get(layers[worker], 0, excerpt.past() + excerpt.length());
        });
        return out;
    }

    private void load(float[][] coefficients) {
        current = coefficients;
        workers.forEach(sources, synthesise);
    }

    private void synthesise(int source, int worker) {
        synthesiseLayer(current, 0, source, signals[source], worker);
        for (int layer = 1; layer < frames.size(); layer++) {
            synthesiseLayer(current, layer, source, layers[worker], worker);
            Rows.combine(signals[source], 1, signals[source], 1, layers[worker]);
        }
        wideband.load(source, signals[source]);
    }

    private void synthesiseLayer(float[][] coefficients, int layer, int source, float[] signal, int worker) {
        int plane = 2 * (layer * sources + source);
        frames.get(layer).synthesise(coefficients[plane], coefficients[plane + 1], signal, scratch[worker]);
    }

    /** Sets the current coefficients to the analysis of the model's result, or adds that of its correction. */
    private void analyse(int source, int worker) {
        float[] signal = layers[worker];
        wideband.unload(source, signal);
        if (correcting) {
            Rows.combine(signal, 1f / frames.size(), signal, -1f / frames.size(), signals[source]);
        }
        for (int layer = 0; layer < frames.size(); layer++) {
            int plane = 2 * (layer * sources + source);
            if (!correcting) {
                Arrays.fill(current[plane], 0);
                Arrays.fill(current[plane + 1], 0);
            }
            frames.get(layer).addAnalysis(signal, current[plane], current[plane + 1], scratch[worker]);
        }
    }
}
