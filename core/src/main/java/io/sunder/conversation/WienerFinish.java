package io.sunder.conversation;

import io.sunder.audio.Audio;
import io.sunder.dsp.Energy;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import io.sunder.mixing.Excerpt;
import io.sunder.repair.DcOffset;
import java.util.Arrays;
import java.util.List;

/**
 * A second opinion on images that exact convolution found: the Wiener filter whose powers and covariances come from them.
 * It allows for noise and sway, which the exact model must hand to some source, and the two err in different ways.
 */
public final class WienerFinish {
    private static final int ROUNDS = 2;
    private static final int POWER_STEPS = 2;

    /** Exact convolution needs no help where the noise is this many dB down, and the most where it is at the second. */
    private static final double CLEAN_DB = 38;

    private static final double NOISY_DB = 26;
    private static final double LEAST_SECONDS = 4;

    private WienerFinish() {}

    /** Moves {@code images}, [source][channel][sample], up to half way to the second opinion, as far as noise calls for. */
    public static void blend(Audio mixture, float[][][] images, Workers workers) {
        float[][] samples = mixture.read(0, mixture.length()).channels();
        DcOffset.remove(samples);
        double level =
                Math.sqrt(Energy.of(Audio.of(mixture.sampleRate(), samples)) / samples.length / mixture.length());
        if (level == 0 || mixture.seconds() < LEAST_SECONDS || !Survey.suits(mixture)) {
            return;
        }
        Arrays.stream(samples).forEach(channel -> Rows.scale(channel, 1 / level));
        Resolutions resolutions = Resolutions.at(mixture.sampleRate());
        Complexes[][] whole = resolutions.whole().analyse(samples, workers);
        Observation speech = Observation.of(
                resolutions.speech(),
                BandStft.lowest(whole, resolutions.speech().bins()));
        double power =
                Arrays.stream(speech.powers()).mapToDouble(Rows::sum).average().orElseThrow();
        double snr = 10 * Math.log10(power / Rows.sum(speech.floor()));
        double share = 0.5 * Math.min(1, (CLEAN_DB - snr) / (CLEAN_DB - NOISY_DB));
        if (share <= 0) {
            return;
        }
        Complexes[][][] finished = filtered(resolutions, whole, speech, images, level, workers);
        List<Excerpt.Span> silences = Excerpt.silences(samples);
        for (int n = 0; n < images.length; n++) {
            float[][] second = resolutions.whole().synthesise(finished[n], samples.length, mixture.length(), workers);
            for (int m = 0; m < second.length; m++) {
                float[] channel = second[m];
                silences.forEach(silence -> Arrays.fill(channel, silence.start(), silence.end(), 0));
                Rows.scale(images[n][m], 1 - share);
                Rows.addScaled(images[n][m], (float) (share * level), channel);
            }
        }
    }

    private static Complexes[][][] filtered(
            Resolutions resolutions,
            Complexes[][] whole,
            Observation speech,
            float[][][] images,
            double level,
            Workers workers) {
        LowBand lowBand = new LowBand(resolutions, speech, workers);
        Complexes[][][] spectra = new Complexes[images.length][][], low = new Complexes[images.length][][];
        boolean[][] active = new boolean[images.length][speech.count()];
        for (int n = 0; n < images.length; n++) {
            spectra[n] = resolutions.speech().analyse(images[n], workers);
            for (Complexes[] frame : spectra[n]) {
                for (Complexes channel : frame) {
                    Rows.scale(channel.re(), 1 / level);
                    Rows.scale(channel.im(), 1 / level);
                }
            }
            Arrays.fill(active[n], true);
        }
        new FullRankWiener(speech, spectra, Voices.NO_PRIOR, workers).filter(1, workers);
        Arrays.setAll(low, n -> BandStft.lowest(spectra[n], lowBand.bins()));
        for (int round = 0; round < ROUNDS; round++) {
            lowBand.improve(low, active, Voices.NO_PRIOR, POWER_STEPS, workers);
        }
        HighBand highBand = new HighBand(whole, speech.bins(), workers);
        for (int n = 0; n < images.length; n++) {
            lowBand.splice(low[n], spectra[n]);
            highBand.extend(spectra[n]);
        }
        return spectra;
    }
}
