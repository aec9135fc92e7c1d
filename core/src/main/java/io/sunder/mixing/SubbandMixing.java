package io.sunder.mixing;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.Energy;
import io.sunder.dsp.Spectrogram;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;

/**
 * The narrowband or CTF model of one mixture in one group of bins, on one thread: a problem small enough to stay in the
 * cache through all its iterations. Coefficients lie at {@code frame * LANES + bin}. Frames of the circle that the
 * mixture does not cover are filled in by a guess, as in {@link Wideband}.
 */
public final class SubbandMixing implements Mixing.Projecting {
    private final SubbandTransfer transfer;
    private final int points;
    /** By microphone and frame. */
    private final Complexes[] mixture;
    /** The mixture with its guessed frames, transformed and in modes. */
    private final Complexes[] observed;

    private final Complexes[] modes;
    private final Complexes[] microphones;
    private final Complexes[] sources;

    public SubbandMixing(SubbandTransfer transfer, Spectrogram[] channels) {
        this.transfer = transfer;
        points = transfer.points();
        mixture = Complexes.several(channels.length, points);
        observed = Complexes.several(transfer.modeCount(), points);
        modes = Complexes.several(transfer.modeCount(), points);
        microphones = Complexes.several(channels.length, points);
        sources = Complexes.several(transfer.sourceCount(), points);
        for (int m = 0; m < channels.length; m++) {
            transfer.gather(channels[m], mixture[m], transfer.observedFrom() / LANES);
        }
        observe();
    }

    /** Multiplies each point of the mixture by its own factor. */
    public void scaleMixture(float[] factors) {
        for (Complexes channel : mixture) {
            for (int i = 0; i < points; i++) {
                channel.re()[i] *= factors[i];
                channel.im()[i] *= factors[i];
            }
        }
        observe();
    }

    private void observe() {
        for (int m = 0; m < mixture.length; m++) {
            microphones[m].copy(mixture[m], transfer.observedFrom(), transfer.observedTo());
            transfer.forward(microphones[m]);
        }
        clear(observed);
        transfer.turn(observed, microphones, 1, false);
        clear(microphones);
    }

    @Override
    public float[][] newCoefficients() {
        return new float[2 * sources.length][points];
    }

    @Override
    public double lipschitz() {
        return transfer.largestGain();
    }

    @Override
    public double gradient(float[][] coefficients, float[][] gradient) {
        load(coefficients);
        guessFromLoaded();
        subtractMixed();
        double energy = 0;
        for (Complexes mode : modes) {
            energy += Energy.of(mode.re()) + Energy.of(mode.im());
        }
        clear(sources);
        transfer.mix(modes, sources, -1, true);
        unload(gradient);
        return energy / transfer.transformGain() / 2;
    }

    @Override
    public void project(float[][] coefficients, double slack) {
        load(coefficients);
        subtractMixed();
        for (int k = 0; k < modes.length; k++) {
            divide(modes[k].re(), modes[k].im(), transfer.gains(k), (float) slack);
        }
        transfer.mix(modes, sources, 1, true);
        unload(coefficients);
    }

    private static void divide(float[] re, float[] im, float[] gains, float slack) {
        for (int i = 0; i < re.length; i++) {
            float total = gains[i] + slack;
            re[i] /= total;
            im[i] /= total;
        }
    }

    @Override
    public void guessUnobserved(float[][] coefficients) {
        if (transfer.observedFrom() > 0) {
            load(coefficients);
            guessFromLoaded();
        }
    }

    private void guessFromLoaded() {
        if (transfer.observedFrom() == 0) {
            return;
        }
        clear(modes);
        transfer.mix(modes, sources, 1, false);
        transfer.turn(modes, microphones, 1f / transfer.transformGain(), true);
        for (Complexes microphone : microphones) {
            transfer.backward(microphone);
        }
        observe();
    }

    private void subtractMixed() {
        for (int k = 0; k < modes.length; k++) {
            modes[k].copy(observed[k], 0, points);
        }
        transfer.mix(modes, sources, -1, false);
    }

    private void load(float[][] coefficients) {
        for (int n = 0; n < sources.length; n++) {
            System.arraycopy(coefficients[2 * n], 0, sources[n].re(), 0, points);
            System.arraycopy(coefficients[2 * n + 1], 0, sources[n].im(), 0, points);
            transfer.forward(sources[n]);
        }
    }

    private void unload(float[][] coefficients) {
        float scale = 1f / transfer.transformGain();
        for (int n = 0; n < sources.length; n++) {
            transfer.backward(sources[n]);
            Rows.scaled(coefficients[2 * n], scale, sources[n].re());
            Rows.scaled(coefficients[2 * n + 1], scale, sources[n].im());
        }
    }

    private void clear(Complexes[] arrays) {
        for (Complexes array : arrays) {
            array.clear(0, points);
        }
    }
}
