package io.sunder.learnt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.exec.Workers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files come from lab/networks/agreement.py, which makes the same sound. */
class ConvolutionalNetworkTest {
    private static byte[] resource(String name) throws IOException {
        try (InputStream in = ConvolutionalNetworkTest.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        }
    }

    private static MelBands bands(int rate) {
        float[] sound = new float[150 * rate * 16 / 1000];
        for (int i = 0; i < sound.length; i++) {
            double time = (double) i / rate;
            sound[i] = (float) (Math.sin(2 * Math.PI * (100 * time + 1500 * time * time))
                    + 0.2 * Math.sin(2 * Math.PI * 440 * time) * Math.sin(9 * time));
            sound[i] *= (float) Math.pow(Math.sin(Math.PI * time / 2.4), 2);
        }
        return MelBands.of(new float[][] {sound, sound}, rate, Workers.SERIAL);
    }

    @ParameterizedTest
    @ValueSource(ints = {16_000, 48_000, 96_000})
    void bandsAndLayersAgreeWithPyTorchAtAnyRate(int rate) throws IOException {
        float[][] outputs = new ConvolutionalNetwork(resource("agreement.network"))
                .apply(bands(rate).features(frame -> 1), Workers.SERIAL);
        List<String> expected = new String(resource("agreement.txt"), StandardCharsets.US_ASCII)
                .lines()
                .toList();
        assertThat(outputs.length).isEqualTo(expected.size());
        for (int t = 0; t < outputs.length; t++) {
            String[] values = expected.get(t).split(" ", -1);
            for (int c = 0; c < values.length; c++) {
                assertThat(outputs[t][c]).isCloseTo(Float.parseFloat(values[c]), within(0.01f));
            }
        }
    }

    @Test
    void allShippedWeightsAreUnderFiveMegabytes() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src/main/resources"))) {
            assertThat(files.filter(Files::isRegularFile)
                            .mapToLong(file -> file.toFile().length())
                            .sum())
                    .isBetween(1_000_000L, 5_000_000L);
        }
    }
}
