package io.sunder.room;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.dsp.Convolution;
import io.sunder.dsp.Energy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Dry sources played through filters: a mixture and the truth to score its separation against. All its tracks start
 * together and last until the longest source has died away.
 */
public final class Scene {
    private final List<Audio> sources;
    private final List<Audio> images;
    private final Audio mixture;

    private Scene(List<Audio> sources, List<Audio> images, Audio mixture) {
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
        check(filters, sources);
        int longest = sources.stream().mapToInt(Audio::length).max().orElseThrow();
        int length = longest + filters.length() - 1 - filters.lead();
        List<Audio> padded = new ArrayList<>();
        List<Audio> images = new ArrayList<>();
        for (int n = 0; n < sources.size(); n++) {
            float[] dry = sources.get(n).channel(0);
            float[][] image = Convolution.full(dry, filters.response(n).channels());
            Arrays.setAll(image, m -> Arrays.copyOfRange(image[m], filters.lead(), filters.lead() + length));
            padded.add(Audio.of(filters.sampleRate(), Arrays.copyOf(dry, length)));
            images.add(Audio.of(filters.sampleRate(), image));
        }
        return new Scene(padded, images, sum(images));
    }

    private static void check(Filters filters, List<Audio> sources) {
        if (sources.size() != filters.sourceCount()) {
            throw new InputException("There are " + sources.size() + " sources for " + filters.sourceCount()
                    + " filters; give one for each.");
        }
        for (int n = 0; n < sources.size(); n++) {
            Audio source = sources.get(n);
            String name = "Source '" + filters.names().get(n) + "'";
            if (source.channelCount() != 1 || source.sampleRate() != filters.sampleRate()) {
                throw new InputException(name + " has " + source.channelCount() + " channels at " + source.sampleRate()
                        + " Hz; give one channel at the filters' " + filters.sampleRate() + " Hz.");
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
        if (!(Math.abs(snr) <= 200)) {
            throw new InputException("The signal-to-noise ratio is " + snr + "; give it in dB, from -200 to 200.");
        }
        Audio noisy = sum(images);
        double power = Energy.of(noisy) / noisy.length() / noisy.channelCount();
        double deviation = Math.sqrt(power) * Math.pow(10, -snr / 20);
        Random random = new Random(seed);
        for (float[] samples : noisy.channels()) {
            for (int t = 0; t < samples.length; t++) {
                samples[t] += (float) (deviation * random.nextGaussian());
            }
        }
        return new Scene(sources, images, noisy);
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
