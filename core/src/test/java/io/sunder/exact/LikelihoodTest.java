package io.sunder.exact;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Listener;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Evaluates each model's density literally, for two microphones, after every step of its fit from a random start. */
class LikelihoodTest {
    private static Spectra spectra(int sources, long seed) {
        float[][] samples =
                Talk.inRoom(2, Talk.voices(sources, 2, seed)).mixture().channels();
        return Spectra.of(
                TrainingAudio.of(List.<float[][]>of(samples), Talk.RATE).samples(), Talk.RATE, 512, 4, Workers.SERIAL);
    }

    private static float[][][] randomMasks(Spectra spectra, int sources, long seed) {
        Random random = new Random(seed);
        float[][][] masks = new float[spectra.frameCount()][sources][spectra.bins()];
        for (float[][] frame : masks) {
            for (float[] mask : frame) {
                Rows.add(mask, 0.1f + random.nextFloat());
            }
            Rows.normalise(frame, new float[spectra.bins()]);
        }
        return masks;
    }

    private static void assertRises(Consumer<Job> fit, DoubleSupplier likelihood) {
        List<Double> values = new ArrayList<>();
        fit.accept(new Job(Workers.SERIAL, new Listener() {
            @Override
            public void progress(double fraction) {
                values.add(likelihood.getAsDouble());
            }
        }));
        assertThat(values).hasSizeGreaterThan(8).isSorted();
        assertThat(values.get(values.size() - 1)).isGreaterThan(values.get(0) + 0.1);
    }

    /** With priors that all bins share, each step is exactly one of EM. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4})
    void clusteringNeverLowersItsLikelihood(int sources) {
        Spectra spectra = spectra(sources, sources);
        float[][][] masks = randomMasks(spectra, sources, sources);
        Cacgmm model = new Cacgmm(spectra, masks);
        assertRises(job -> model.run(12, Talk.RATE, job), () -> {
            double sum = 0;
            for (int t = 0; t < masks.length; t++) {
                double[] densities = new double[spectra.bins()];
                for (int n = 0; n < sources; n++) {
                    double prior = Rows.sum(masks[t][n]) / spectra.bins();
                    for (int bin = 0; bin < densities.length; bin++) {
                        densities[bin] += prior * angularGaussian(model.precisions[n], spectra.frames()[t], bin);
                    }
                }
                for (double density : densities) {
                    sum += Math.log(density);
                }
            }
            return sum / masks.length / spectra.bins();
        });
    }

    /** Returns det P / (z^H P z)^2 for the direction z of x. */
    private static double angularGaussian(HermitianRows precision, Complexes[] x, int bin) {
        double a = precision.re(0, 0)[bin], d = precision.re(1, 1)[bin];
        double re = precision.re(1, 0)[bin], im = precision.im(1, 0)[bin];
        double pRe = x[0].re()[bin], pIm = x[0].im()[bin], qRe = x[1].re()[bin], qIm = x[1].im()[bin];
        double first = pRe * pRe + pIm * pIm, second = qRe * qRe + qIm * qIm;
        double form = a * first + d * second + 2 * (re * (qRe * pRe + qIm * pIm) + im * (qIm * pRe - qRe * pIm));
        return (a * d - re * re - im * im) * Math.pow((first + second) / form, 2);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void independentVectorAnalysisNeverLowersItsLikelihood(long seed) {
        Spectra spectra = spectra(2, seed);
        AuxIva model = new AuxIva(spectra, 2);
        assertRises(job -> model.run(randomMasks(spectra, 2, seed), job), () -> {
            double sum = gaussian(spectra, model.demixing[0]) + gaussian(spectra, model.demixing[1]);
            Complexes determinant = new Complexes(spectra.bins());
            Rows.addProduct(determinant, model.demixing[0][0], model.demixing[1][1]);
            Rows.subtractProduct(determinant, model.demixing[0][1], model.demixing[1][0]);
            determinant.squareIntoRe();
            for (float squared : determinant.re()) {
                sum += Math.log(squared) / spectra.bins();
            }
            return sum;
        });
    }

    /** Returns an output's mean log density, under its bin's mean power times the relative power within 500 Hz. */
    private static double gaussian(Spectra spectra, Complexes[] weights) {
        int bins = spectra.bins(), reach = spectra.bin(500);
        float[][] powers = new float[spectra.frameCount()][bins];
        float[] means = new float[bins];
        Complexes output = new Complexes(bins);
        for (int t = 0; t < powers.length; t++) {
            Rows.inner(output, weights, spectra.frames()[t]);
            Rows.power(powers[t], output);
            Rows.addScaled(means, 1f / powers.length, powers[t]);
        }
        double sum = 0;
        for (float[] power : powers) {
            for (int bin = 0; bin < bins; bin++) {
                int from = Math.max(0, bin - reach), to = Math.min(bins, bin + reach + 1);
                double around = 0;
                for (int near = from; near < to; near++) {
                    around += power[near] / means[near] / (to - from);
                }
                double variance = means[bin] * (around + 1e-3);
                sum -= Math.log(variance) + power[bin] / variance;
            }
        }
        return sum / powers.length / bins;
    }
}
