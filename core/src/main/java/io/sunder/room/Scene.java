package io.sunder.room;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.dsp.Convolution;
import io.sunder.dsp.Energy;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Dry sources played through filters: a mixture and the truth to score its separation against. All its tracks start
 * together and last until the longest source has died away.
 */
public final class Scene {
    private final Filters filters;
    private final List<Audio> sources;
    private final List<Audio> images;
    private final Audio mixture;

    /** Makes one source's image, as [channel][sample]. */
    @FunctionalInterface
    interface Player {
        float[][] image(int source, int length);
    }

    private Scene(Filters filters, List<Audio> sources, List<Audio> images, Audio mixture) {
        this.filters = filters;
        this.sources = List.copyOf(sources);
        this.images = List.copyOf(images);
        this.mixture = mixture;
    }

    /**
     * Plays one mono source through each of the filters, in their order.
     *
     * @throws InputException if the sources are not mono and finite, or disagree with the filters in number or rate
     */
    public static Scene of(Filters filters, List<Audio> sources) {
        check(filters.names(), filters.sampleRate(), sources);
        return of(filters, sources, (n, length) -> {
            float[][] image = Convolution.full(
                    sources.get(n).channel(0), filters.response(n).channels());
            Arrays.setAll(image, m -> Arrays.copyOfRange(image[m], filters.lead(), filters.lead() + length));
            return image;
        });
    }

    static Scene of(Filters filters, List<Audio> sources, Player player) {
        int longest = sources.stream().mapToInt(Audio::length).max().orElseThrow();
        int length = longest + filters.length() - 1 - filters.lead();
        List<Audio> padded = new ArrayList<>();
        List<Audio> images = new ArrayList<>();
        for (int n = 0; n < sources.size(); n++) {
            padded.add(
                    Audio.of(filters.sampleRate(), Arrays.copyOf(sources.get(n).channel(0), length)));
            images.add(Audio.of(filters.sampleRate(), player.image(n, length)));
        }
        return new Scene(filters, padded, images, sum(images));
    }

    static void check(List<String> names, int sampleRate, List<Audio> sources) {
        if (sources.size() != names.size() || names.isEmpty()) {
            throw new InputException(
                    "There are " + sources.size() + " sources for " + names.size() + " filters; give one for each.");
        }
        for (int n = 0; n < sources.size(); n++) {
            Audio source = sources.get(n);
            String name = "Source '" + names.get(n) + "'";
            if (source.channelCount() != 1 || source.sampleRate() != sampleRate) {
                throw new InputException(name + " has " + source.channelCount() + " channels at " + source.sampleRate()
                        + " Hz; give one channel at the filters' " + sampleRate + " Hz.");
            }
            if (source.length() == 0 || !Double.isFinite(Energy.of(source))) {
                throw new InputException(name + " is empty or holds samples that are not finite; export it again.");
            }
        }
    }

    private static Audio sum(List<Audio> images) {
        Audio first = images.get(0);
        float[][] sum = new float[first.channelCount()][first.length()];
        for (Audio image : images) {
            for (int m = 0; m < sum.length; m++) {
                float[] samples = image.channel(m);
                for (int t = 0; t < samples.length; t++) {
                    sum[m][t] += samples[t];
                }
            }
        }
        return Audio.of(first.sampleRate(), sum);
    }

    /** Returns this scene with white Gaussian noise {@code snr} dB below the sum of the images; a seed repeats it. */
    public Scene withNoise(double snr, long seed) {
        checkSnr(snr);
        Audio noisy = sum(images);
        double power = Energy.of(noisy) / noisy.length() / noisy.channelCount();
        double deviation = Math.sqrt(power) * Math.pow(10, -snr / 20);
        Random random = new Random(seed);
        for (float[] samples : noisy.channels()) {
            for (int t = 0; t < samples.length; t++) {
                samples[t] += (float) (deviation * random.nextGaussian());
            }
        }
        return new Scene(filters, sources, images, noisy);
    }

    /**
     * Returns this scene with {@code noise} added to its mixture, on top of any that is there, {@code snr} dB below the
     * sum of the images.
     *
     * @throws InputException if the noise is silent, or differs from the mixture in rate, channels or length
     */
    public Scene withNoise(Audio noise, double snr) {
        checkSnr(snr);
        if (noise.sampleRate() != mixture.sampleRate()
                || noise.channelCount() != mixture.channelCount()
                || noise.length() != mixture.length()
                || !(Energy.of(noise) > 0)) {
            throw new InputException(
                    "The noise is " + noise + "; give sound that is like the mixture, " + mixture + ".");
        }
        float gain = (float) (Math.sqrt(Energy.of(sum(images)) / Energy.of(noise)) * Math.pow(10, -snr / 20));
        Audio noisy = sum(List.of(mixture));
        for (int m = 0; m < noisy.channelCount(); m++) {
            Rows.addScaled(noisy.channel(m), gain, noise.channel(m));
        }
        return new Scene(filters, sources, images, noisy);
    }

    private static void checkSnr(double snr) {
        if (!(Math.abs(snr) <= 200)) {
            throw new InputException("The signal-to-noise ratio is " + snr + "; give it in dB, from -200 to 200.");
        }
    }

    /** Returns the impulse responses; for sources that sway, those of their places at rest. */
    public Filters filters() {
        return filters;
    }

    /** Returns what the microphones record. */
    public Audio mixture() {
        return mixture;
    }

    /** Returns the dry sources, padded with zeros to the mixture's length. */
    public List<Audio> sources() {
        return sources;
    }

    /** Returns each source as every microphone heard it, without noise. */
    public List<Audio> images() {
        return images;
    }
}
