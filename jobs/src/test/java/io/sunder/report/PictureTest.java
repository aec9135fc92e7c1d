package io.sunder.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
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
            Picture picture = new Picture(Audio.of(8000, samples));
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
            assertThat(shades.getWidth()).isBetween(400, 1000);
            assertThat(across / weight).isCloseTo(0.9, within(0.002));
            assertThat(up / weight).isCloseTo(PlotAxis.frequency(4000).at(1000), within(0.01));
        }
    }

    @Test
    void timeAxesHaveAFewTicksAtAnyLength() {
        for (double seconds = 0.001; seconds < 1e6; seconds *= 1.3) {
            PlotAxis axis = PlotAxis.time(seconds);
            assertThat(axis.ticks()).hasSizeBetween(3, 7).allMatch(tick -> axis.at(tick.value()) <= 1.000001);
        }
        assertThat(PlotAxis.time(3600).ticks()).extracting(PlotAxis.Tick::label).contains("30:00", "1:00:00");
    }
}
