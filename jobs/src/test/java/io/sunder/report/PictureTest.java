package io.sunder.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class PictureTest {
    @Test
    void aToneShowsWhereTheAxesSayWhateverTheLength() throws IOException {
        for (int length : new int[] {16_000, 600_000}) {
            float[] samples = new float[length];
            for (int i = 0; i < length / 20; i++) {
                double envelope = 1 - Math.abs(i * 40.0 / length - 1);
                samples[length * 7 / 8 + i] = (float) (envelope * Math.sin(2 * Math.PI * 1000 * i / 8000));
            }
            Picture picture = new Picture(Audio.of(8000, samples), length / 2, length, 500);
            Raster shades = ImageIO.read(new ByteArrayInputStream(picture.png(picture.loudest())))
                    .getRaster();
            double weight = 0, across = 0, up = 0;
            for (int x = 0; x < shades.getWidth(); x++) {
                for (int y = 0; y < shades.getHeight(); y++) {
                    double bright = Math.max(0, shades.getSample(x, y, 0) - 40);
                    weight += bright;
                    across += bright * (x + 0.5) / shades.getWidth();
                    up += bright * (1 - (y + 0.5) / shades.getHeight());
                }
            }

            assertThat(across / weight).isCloseTo(0.8, within(0.002));
            assertThat(up / weight).isCloseTo(Picture.height(1000, 4000), within(0.01));
        }
    }

    @Test
    void aClickShowsInItsOwnColumnUpCloseAndASyllableFromAfar() {
        float[] samples = new float[1_000_003];
        samples[700_000] = -0.5f;
        Audio sound = Audio.of(8000, new float[samples.length], samples);
        assertThat(Waveform.of(sound, 7).peak()).isEqualTo(0.5f);
        for (int width : new int[] {1, 3, 40, 6_000}) {
            long from = 700_000 - 60L * width - width / 2;
            byte[] expected = new byte[300];
            expected[3 * 60] = -127;
            expected[3 * 60 + 2] = (byte) Math.round(127 / Math.sqrt(2.0 * width));
            assertThat(Waveform.glance(sound, from, from + 100L * width, 100).bytes(0.5f))
                    .as("width %d", width)
                    .isEqualTo(expected);
        }
        Arrays.fill(samples, 305_000, 307_000, 0.25f);
        assertThat(Waveform.glance(sound, 0, 600_000, 30).bytes(0.25f)[3 * 15 + 1])
                .isEqualTo((byte) 127);
    }
}
