package io.sunder.diarise;

import io.sunder.diarise.Evidence.Feature;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.Properties;

/** The weights that {@code lab/run fit-tracker} found, by {@link Feature}. */
final class TrackerWeights {
    static final double[] BUILT_IN = read();

    private TrackerWeights() {}

    private static double[] read() {
        Properties weights = new Properties();
        try (InputStream in = TrackerWeights.class.getResourceAsStream("tracker.properties")) {
            weights.load(Objects.requireNonNull(in));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Arrays.stream(Feature.values())
                .mapToDouble(feature -> Double.parseDouble(Objects.requireNonNull(weights.getProperty(feature.name()))))
                .toArray();
    }
}
