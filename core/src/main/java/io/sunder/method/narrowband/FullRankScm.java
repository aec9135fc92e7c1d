package io.sunder.method.narrowband;

import io.sunder.audio.Filters;
import io.sunder.dsp.Spectrogram;
import io.sunder.dsp.Stft;
import io.sunder.exec.Workers;
import io.sunder.method.Estimate;
import io.sunder.method.FilterMethod;
import io.sunder.method.Framing;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.method.Tally;
import io.sunder.mixing.Band;
import io.sunder.mixing.SubbandFilters;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The full-rank spatial covariance model of Duong, Vincent and Gribonval (2010), with the covariances held fixed. */
public final class FullRankScm implements FilterMethod {
    enum Origin {
        FILTERS,
        IMAGES
    }

    private static final Setting<Origin> COVARIANCE = Setting.choice(
            "covariance", Origin.class, "What the filter files hold: impulse responses, or each source heard alone.");

    @Override
    public String name() {
        return "fr-scm";
    }

    @Override
    public String summary() {
        return "A Wiener filter on each source's spatial covariance (Duong 2010); leaves reverberation in.";
    }

    @Override
    public List<Setting<?>> settings() {
        return Framing.settingsAnd(List.of(COVARIANCE, Settings.ITERATIONS));
    }

    @Override
    public BlockSolver prepare(Filters filters, int length, Settings settings, Workers workers) {
        Stft stft = Framing.li(settings, filters.sampleRate()).stft();
        int sources = filters.sourceCount(), microphones = filters.microphoneCount();
        SubbandFilters coherent = SubbandFilters.coherent(filters, stft);
        Band[] covariances = covariances(filters, coherent, workers);
        boolean fromImages = settings.get(COVARIANCE, Origin.FILTERS) == Origin.IMAGES;
        int iterations = settings.get(Settings.ITERATIONS, 20);
        return (mixture, job) -> {
            Spectrogram[] channels = coherent.analyse(mixture);
            Spectrogram[] dry = coherent.newSources(channels[0].frames());
            Spectrogram[][] images = new Spectrogram[microphones][];
            Arrays.setAll(images, m -> coherent.newSources(channels[0].frames()));
            Tally.forEach(job, stft.bins(), (bin, worker) -> {
                BandWiener wiener = new BandWiener(Band.of(channels, bin), covariances[bin]);
                for (int i = 0; i < iterations; i++) {
                    wiener.updateVariances();
                }
                wiener.dry(coherent.band(bin)).store(dry, bin);
                for (int m = 0; m < microphones; m++) {
                    wiener.images(m).store(images[m], bin);
                }
            });
            float[][][] heard = new float[sources][microphones][];
            workers.forEach(
                    sources * microphones,
                    (i, worker) -> heard[i % sources][i / sources] =
                            stft.synthesise(images[i / sources][i % sources], length));
            if (fromImages) {
                // Images do not tell the dry source, so the first microphone's view stands for it.
                float[][] first =
                        Arrays.stream(heard).map(image -> image[0].clone()).toArray(float[][]::new);
                return new Estimate(first, 0, heard, Map.of());
            }
            return new Estimate(coherent.synthesise(dry, length), coherent.past(), heard, Map.of());
        };
    }

    /**
     * Returns for each bin [source][row * microphones + column]: the sum over frames of the outer products of a response's
     * STFT. That is an image's covariance for a white source of variance 1, and for an image its own, up to a factor.
     */
    private static Band[] covariances(Filters filters, SubbandFilters model, Workers workers) {
        int microphones = filters.microphoneCount(), size = model.stft().size();
        Band[] covariances = new Band[model.stft().bins()];
        Arrays.setAll(covariances, bin -> new Band(filters.sourceCount(), microphones * microphones));
        workers.forEach(filters.sourceCount(), (n, worker) -> {
            Spectrogram[] response = model.analyse(filters.response(n).channels());
            for (int bin = 0; bin < covariances.length; bin++) {
                sumOuterProducts(
                        Band.of(response, bin),
                        size,
                        covariances[bin].re()[n],
                        covariances[bin].im()[n]);
            }
        });
        return covariances;
    }

    static void sumOuterProducts(Band frames, double scale, double[] re, double[] im) {
        Band products = new Band(1, frames.frames());
        for (int entry = 0; entry < re.length; entry++) {
            products.clear();
            products.addProducts(0, scale, frames, entry / frames.channels(), frames, entry % frames.channels(), true);
            for (int t = 0; t < products.frames(); t++) {
                re[entry] += products.re()[0][t];
                im[entry] += products.im()[0][t];
            }
        }
    }
}
