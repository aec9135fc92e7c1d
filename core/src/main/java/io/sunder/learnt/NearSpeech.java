package io.sunder.learnt;

import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.spatial.BandStft;
import java.util.Arrays;
import java.util.Collections;

/** The share of each band's power that is a near talker's, rather than clatter, babble, rumble or music. */
public final class NearSpeech {
    /** The network was trained on no narrower band. */
    public static final int LOWEST_RATE = 7600;

    private static final double LEAST_SHARE = 0.2;

    /** Even several who talk at once hold no more than 0.3. */
    private static final double MOST_HELD = 0.35;

    private static final double SYLLABLE_SECONDS = 0.25;

    private final MelBands bands;

    /** [frame][band]. */
    private final float[][] shares;

    /** Read when it is first asked for. */
    private static final class BuiltIn {
        static final ConvolutionalNetwork NETWORK = ConvolutionalNetwork.builtIn("near-speech-1");
    }

    private NearSpeech(MelBands bands, float[][] shares) {
        this.bands = bands;
        this.shares = shares;
    }

    /** Judges sound in which speech has a power near 1. */
    public static NearSpeech of(MelBands bands, Workers workers) {
        float[][] shares = BuiltIn.NETWORK.apply(bands.features(frame -> 1), workers);
        for (float[] frame : shares) {
            for (int band = 0; band < frame.length; band++) {
                frame[band] = (float) (1 / (1 + Math.exp(-frame[band])));
            }
        }
        return new NearSpeech(bands, shares);
    }

    /** Takes all for speech, as it must be where the sources are instruments. */
    public static NearSpeech everywhere(MelBands bands) {
        float[] all = new float[MelBands.COUNT];
        Arrays.fill(all, 1);
        return new NearSpeech(
                bands, Collections.nCopies(bands.powers().length, all).toArray(float[][]::new));
    }

    /** Tells whether people speak. The network takes singers and some solo instruments for talkers, but those hold their notes. */
    public boolean isPresent() {
        return share() > LEAST_SHARE && held() < MOST_HELD;
    }

    /** Returns the share of the speech's power that is still in its band a syllable later. */
    private double held() {
        float[][] powers = speech().powers();
        int lag = (int) Math.round(SYLLABLE_SECONDS / bands.step());
        double held = 0, all = Double.MIN_NORMAL;
        for (int t = lag; t < powers.length; t++) {
            held += Rows.overlap(powers[t], powers[t - lag]);
            all += Rows.sum(powers[t]);
        }
        return held / all;
    }

    /** Returns the speech's share of all the sound, with each frame weighted by its amplitude. */
    public double share() {
        double speech = 0, all = Double.MIN_NORMAL;
        for (int t = 0; t < shares.length; t++) {
            double amplitude = Math.sqrt(Rows.sum(bands.powers()[t]) + Float.MIN_NORMAL);
            speech += Rows.dot(shares[t], bands.powers()[t]) / amplitude;
            all += amplitude;
        }
        return speech / all;
    }

    /** Returns the bands without what is not speech. */
    public MelBands speech() {
        float[][] powers = new float[shares.length][MelBands.COUNT];
        for (int t = 0; t < powers.length; t++) {
            Rows.product(powers[t], shares[t], bands.powers()[t]);
        }
        return new MelBands(bands.step(), powers);
    }

    /** Returns the shares in longer frames of the same sound, as [frame][bin]. */
    public float[][] at(BandStft framing, int frames) {
        float[][] spread = new float[frames][framing.bins()];
        float[] places = MelBands.places(framing), speech = new float[MelBands.COUNT];
        float[] all = speech.clone(), row = speech.clone();
        double reach = framing.stft().size() / framing.rate() / 2, step = bands.step();
        for (int t = 0; t < frames; t++) {
            double middle = framing.time(t);
            Rows.clear(speech);
            Arrays.fill(all, Float.MIN_NORMAL);
            int last = Math.min(shares.length - 1, (int) ((middle + reach) / step));
            for (int u = Math.max(0, (int) Math.ceil((middle - reach) / step)); u <= last; u++) {
                Rows.scaled(row, (float) (1 + Math.cos(Math.PI * (u * step - middle) / reach)), bands.powers()[u]);
                Rows.addScaled(all, 1, row);
                Rows.addProduct(speech, row, shares[u]);
            }
            Rows.reciprocal(all, all, 0);
            Rows.product(speech, speech, all);
            for (int bin = 0; bin < places.length; bin++) {
                float place = Math.max(0, Math.min(MelBands.COUNT - 1.001f, places[bin]));
                int below = (int) place;
                spread[t][bin] = speech[below] + (place - below) * (speech[below + 1] - speech[below]);
            }
        }
        return spread;
    }
}
