package io.sunder.wideband;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Kernel;
import io.sunder.kernel.Lanes;
import io.sunder.kernel.LongFft;
import io.sunder.linalg.Rows;
import io.sunder.mixing.Excerpt;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * The exact mixing model x = H s with filters that may change, as spectra of a long FFT cut into {@link BinBlock}s. Mixture
 * and sources are held flattened, with the sources at a mean square of about 1.
 */
public final class JointModel {
    /** Spectra are smoothed over this many Hz a side where only their colour matters. */
    static final double COARSE_HZ = 125;
    /** The floor of every spectrum, relative to its mean. */
    static final float FLOOR = 1e-3f;

    final int microphones;
    final int sourceCount;
    /** The filters' taps before time zero, and from it on. */
    final int lead;

    final int tail;
    final int sampleRate;
    final Lanes lanes;
    final BinBlock[] blocks;
    /** [worker]. */
    final Space[] spaces;

    private final Workers workers;
    private final Excerpt excerpt;
    final LongFft fft;
    private final List<Excerpt.Span> unobserved;
    /** The gain that flattens each group of bins. */
    private final float[] whitening;

    /** What one thread works in. */
    final class Space {
        final BinBlock.Scratch scratch = new BinBlock.Scratch(sourceCount);
        final BinGroups groups;
        final float[] signal;
        final float[] spare;
        private final Complexes spectrum = new Complexes(fft.bins());

        private Space() {
            groups = new BinGroups(fft, sampleRate);
            signal = lanes.newSignal(0);
            spare = lanes.newSignal(0);
        }

        /** Transforms {@link #signal} into one part of every block. */
        void load(Function<BinBlock, Complexes> part) {
            load(signal, part);
        }

        void load(float[] signal, Function<BinBlock, Complexes> part) {
            fft.forward(signal, spectrum);
            for (BinBlock block : blocks) {
                block.take(part.apply(block), spectrum);
            }
        }

        /** The reverse of {@link #load}. */
        void unload(Function<BinBlock, Complexes> part) {
            unload(part, signal);
        }

        void unload(Function<BinBlock, Complexes> part, float[] signal) {
            for (BinBlock block : blocks) {
                block.give(part.apply(block), spectrum);
            }
            fft.inverse(spectrum, signal);
        }

        /** Multiplies one part by a window in time. */
        void taper(Function<BinBlock, Complexes> part, float[] window) {
            unload(part);
            Rows.product(signal, signal, window);
            load(part);
        }

        /** Takes the residual out of the mixture where nothing was observed, which leaves the model's own guess. */
        void guessUnobserved(int m) {
            unload(block -> block.residual[m]);
            Rows.clear(spare);
            for (Excerpt.Span span : unobserved) {
                lanes.copy(signal, spare, span.start(), span.end());
            }
            fft.forward(spare, spectrum);
            for (BinBlock block : blocks) {
                block.excuse(m, spectrum, scratch);
            }
        }
    }

    /**
     * Lays out a mixture, [microphone][sample], for frames of {@code window} samples. Each source must then be set, and
     * last the whole flattened.
     */
    public JointModel(
            float[][] mixture, int sampleRate, int sourceCount, int lead, int tail, int window, Workers workers) {
        this.workers = workers;
        this.sampleRate = sampleRate;
        this.sourceCount = sourceCount;
        this.lead = lead;
        this.tail = tail;
        microphones = mixture.length;
        excerpt = Excerpt.of(mixture[0].length, tail, Math.max(lead, window), window / 4);
        unobserved = excerpt.unobserved(mixture);
        lanes = excerpt.lanes();
        fft = new LongFft(Kernel.get(), lanes);
        blocks = new BinBlock[(fft.bins() + BinBlock.WIDTH - 1) / BinBlock.WIDTH];
        Arrays.setAll(blocks, i -> new BinBlock(microphones, sourceCount, i * BinBlock.WIDTH, fft.bins()));
        spaces = new Space[workers.count()];
        Arrays.setAll(spaces, i -> new Space());
        whitening = newGroups();
        workers.forEach(microphones, (m, worker) -> {
            lanes.set(spaces[worker].signal, excerpt.past(), mixture[m]);
            spaces[worker].load(block -> block.mixture[m]);
        });
    }

    public Lanes lanes() {
        return lanes;
    }

    /** Returns a zero for each group of bins. */
    float[] newGroups() {
        return new float[spaces[0].groups.count()];
    }

    void forEachBlock(BiConsumer<BinBlock, BinBlock.Scratch> task) {
        workers.forEach(blocks.length, (s, worker) -> task.accept(blocks[s], spaces[worker].scratch));
    }

    /** Sets a signal to {@code taps} with time zero at tap {@code zero}, so that earlier ones wrap round the circle. */
    void wrap(float[] signal, float[] taps, int zero) {
        Rows.clear(signal);
        for (int lag = -Math.min(lead, zero); lag < Math.min(tail, taps.length - zero); lag++) {
            signal[index(lag)] = taps[zero + lag];
        }
    }

    private int index(int lag) {
        return lanes.index(Math.floorMod(lag, lanes.length()));
    }

    /** Undoes the long FFT's scaling, and the change of sign in what wraps round it. */
    private float tapScale(int lag) {
        return (float) Math.sqrt(fft.bins()) * (lag < 0 ? -1 : 1);
    }

    /** Sets a source, and its {@code filters} as [microphone][tap] with time zero at tap {@code zero}. */
    public void set(int n, float[] signal, float[][] filters, int zero, int worker) {
        Space space = spaces[worker];
        lanes.set(space.signal, excerpt.past(), signal);
        space.load(block -> block.sources[n]);
        for (int m = 0; m < microphones; m++) {
            int microphone = m;
            float[] taps = filters[m].clone();
            for (int i = 0; i < taps.length; i++) {
                taps[i] *= tapScale(i - zero);
            }
            wrap(space.signal, taps, zero);
            space.load(block -> block.filters[n][microphone]);
        }
    }

    /** Flattens the mixture and the sources by this power of the mixture's spectrum. */
    public void whiten(double exponent) {
        float[] power = newGroups();
        forEachBlock((block, scratch) -> block.measure(power, scratch, block.mixture));
        spaces[0].groups.smooth(whitening, power, COARSE_HZ);
        double floor = FLOOR * Rows.sum(power) / power.length, energy = 0;
        for (int group = 0; group < power.length; group++) {
            whitening[group] = (float) Math.pow(whitening[group] + floor, -exponent / 2);
            energy += (double) Kernel.LANES * power[group] * whitening[group] * whitening[group];
        }
        Rows.scaled(whitening, (float) Math.sqrt((double) excerpt.length() * sourceCount / energy), whitening);
        forEachBlock((block, scratch) -> {
            for (Complexes[] parts : List.of(block.mixture, block.sources)) {
                for (Complexes part : parts) {
                    block.weigh(part, part, whitening, scratch);
                }
            }
        });
    }

    /** Returns the filters as they are now, as [source][microphone][lead + lag]. */
    public float[][][] filters() {
        float[][][] filters = new float[sourceCount][microphones][lead + tail];
        workers.forEach(sourceCount * microphones, (k, worker) -> {
            int n = k / microphones, m = k % microphones;
            spaces[worker].unload(block -> block.filters[n][m]);
            float[] taps = filters[n][m], signal = spaces[worker].signal;
            for (int lag = -lead; lag < tail; lag++) {
                taps[lead + lag] = signal[index(lag)] / tapScale(lag);
            }
        });
        return filters;
    }

    /** Returns the sources as one microphone heard them, as [source][sample], in the mixture's own colour and level. */
    public float[][] images(int m) {
        float[] colouring = newGroups();
        Rows.reciprocal(colouring, whitening, 0);
        float[][] images = new float[sourceCount][];
        workers.forEach(sourceCount, (n, worker) -> {
            Space space = spaces[worker];
            space.unload(block -> block.image(n, m, colouring, space.scratch));
            Rows.clear(space.spare);
            for (Excerpt.Span span : unobserved) {
                lanes.copy(space.spare, space.signal, span.start(), span.end());
            }
            images[n] = lanes.get(space.signal, excerpt.past(), excerpt.length());
        });
        return images;
    }
}
