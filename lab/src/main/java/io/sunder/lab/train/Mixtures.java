package io.sunder.lab.train;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.dsp.Convolution;
import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.kernel.Lanes;
import io.sunder.linalg.Rows;
import io.sunder.prior.learnt.CellMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Draws mixtures of about a second: any number of sources, some in noise, some with filters that are not quite right. */
final class Mixtures {
    /** The frames in each lane. */
    static final int STEPS = 4;

    private static final int[] RATES = {8000, 12_000, 12_000, 16_000, 16_000, 16_000, 16_000, 16_000, 16_000, 32_000};
    /** How many more sources there are than microphones. */
    private static final int[] SURPLUS = {-1, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3};

    private final Sounds sounds;
    private final Map<Integer, GaborFrame> frames = new HashMap<>();

    Mixtures(Sounds sounds) {
        this.sounds = sounds;
    }

    /** Takes the room's taps as they are at any rate, which only makes it a larger or a smaller one. */
    Example.Mixture draw(Filters room, Random random) {
        int rate = RATES[random.nextInt(RATES.length)];
        GaborFrame frame = frames.computeIfAbsent(rate, Mixtures::frame);
        int length = frame.lanes().length(), microphones = random.nextDouble() < 0.02 ? 1 : room.microphoneCount();
        int count = Math.max(1, Math.min(Rooms.PLACES, microphones + SURPLUS[random.nextInt(SURPLUS.length)]));
        List<Integer> places =
                new ArrayList<>(IntStream.range(0, Rooms.PLACES).boxed().toList());
        Collections.shuffle(places, random);
        double flaw = random.nextDouble(), error = Math.pow(10, -random.nextDouble(15, 35) / 20);
        int kept = (int) (rate * random.nextDouble(0.08, 0.25));
        float[][] sources = new float[count][], mixture = new float[microphones][length];
        List<Audio> given = new ArrayList<>();
        for (int n = 0; n < count; n++) {
            sources[n] = sounds.draw(length, rate, random);
            float[][] taps = response(room, places.get(n), microphones, length * 3 / 4, rate, random);
            addImage(sources[n], taps, mixture);
            for (float[] filter : taps) {
                if (flaw < 0.2) {
                    disturb(filter, error, random);
                } else if (flaw < 0.25 && kept < filter.length) {
                    Arrays.fill(filter, kept, filter.length, 0);
                }
            }
            given.add(Audio.of(rate, taps));
        }
        float[][] noise = addNoise(mixture, random);
        double gain = Math.sqrt(microphones * length / Rows.dot(mixture, mixture));
        for (float[][] signals : List.of(sources, mixture, noise)) {
            Arrays.stream(signals).forEach(signal -> Rows.scale(signal, gain));
        }
        return new Example.Mixture(frame, Filters.of(room.names().subList(0, count), given), sources, mixture, noise);
    }

    private static GaborFrame frame(int rate) {
        int size = GaborFrame.sizeNear(CellMap.WINDOW_MS, rate);
        return new GaborFrame(new Lanes(STEPS * size / 4), Window.HANN, size, size / 4);
    }

    /** Returns one source's filters at a mean energy of 1, often through a loudspeaker with no bass. */
    private static float[][] response(Filters room, int place, int microphones, int most, int rate, Random random) {
        float[][] taps = new float[microphones][];
        double pole = random.nextBoolean() ? 1 : 1 - 2 * Math.PI * random.nextDouble(20, 150) / rate;
        for (int m = 0; m < microphones; m++) {
            taps[m] = Arrays.copyOf(room.taps(m, place), Math.min(most, room.length()));
            double last = 0, passed = 0;
            for (int i = 0; i < taps[m].length; i++) {
                passed = pole * passed + taps[m][i] - last;
                last = taps[m][i];
                taps[m][i] = (float) passed;
            }
        }
        double gain = Math.sqrt(microphones / Rows.dot(taps, taps));
        Arrays.stream(taps).forEach(filter -> Rows.scale(filter, gain));
        return taps;
    }

    /** Convolves as the long FFT does: what wraps round the circle changes sign. */
    private static void addImage(float[] source, float[][] taps, float[][] mixture) {
        float[][] image = Convolution.full(source, taps);
        for (int m = 0; m < image.length; m++) {
            for (int i = 0; i < image[m].length; i++) {
                mixture[m][i % source.length] += i < source.length ? image[m][i] : -image[m][i];
            }
        }
    }

    private static void disturb(float[] taps, double error, Random random) {
        float[] power = new float[taps.length], smooth = new float[taps.length];
        Rows.product(power, taps, taps);
        Rows.boxSum(smooth, power, 40);
        for (int i = 0; i < taps.length; i++) {
            taps[i] += (float) (error * Math.sqrt(Math.abs(smooth[i]) / 81) * random.nextGaussian());
        }
    }

    /** Adds noise, and returns it with a trace of the mixture: pauses never fall to the noise alone. */
    private static float[][] addNoise(float[][] mixture, Random random) {
        double level = Math.sqrt(Rows.dot(mixture, mixture) / mixture.length / mixture[0].length) + 1e-3;
        double decibels = random.nextDouble() < 0.35 ? random.nextDouble(5, 35) : random.nextDouble(35, 90);
        double pole = random.nextBoolean() ? 0 : random.nextDouble(0.5, 0.97), common = random.nextDouble();
        float trace = (float) Math.pow(10, -random.nextDouble(10, 35) / 20);
        float[][] noise = new float[mixture.length][];
        float[] shared = rumble(mixture[0].length, pole, random);
        for (int m = 0; m < noise.length; m++) {
            noise[m] = rumble(shared.length, pole, random);
            Rows.addScaled(noise[m], pole == 0 ? 0 : (float) common, shared);
            Rows.scale(Sounds.unit(noise[m]), level * Math.pow(10, -decibels / 20));
            Rows.addScaled(mixture[m], 1, noise[m]);
            Rows.addScaled(noise[m], trace, mixture[m]);
        }
        return noise;
    }

    private static float[] rumble(int length, double pole, Random random) {
        SplittableRandom quick = new SplittableRandom(random.nextLong());
        float[] noise = new float[length];
        double value = 0;
        for (int i = 0; i < length; i++) {
            value = pole * value + quick.nextGaussian();
            noise[i] = (float) value;
        }
        return noise;
    }
}
