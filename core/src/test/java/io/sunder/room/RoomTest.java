package io.sunder.room;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Spectrum;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoomTest {
    private static final int RATE = 8000;
    private static final Position MICROPHONE = Position.of(2, 1.7, 1.4);
    private final Room room = Room.shoebox(5, 4, 3).withMicrophones(List.of(MICROPHONE));

    private static Audio response(Room room, Position source) {
        return room.filters(RATE, List.of("a"), List.of(source)).response(0);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.2, 0.61, 1, 2.345})
    void directSoundHasTheDelayAndGainOfItsDistance(double distance) {
        Spectrum spectrum = new DoubleFft(256)
                .forward(response(room, MICROPHONE.toward(10, 5, distance)).channel(0));
        for (int bin = 0; bin < 64; bin++) {
            double phase = -2 * Math.PI * bin / 256 * distance / 343 * RATE;
            assertThat(spectrum.re()[bin] * distance).isCloseTo(Math.cos(phase), within(0.01));
            assertThat(spectrum.im()[bin] * distance).isCloseTo(Math.sin(phase), within(0.01));
        }
    }

    @Test
    void imagesAreThoseOfLiteralMirroring() {
        Position source = Position.of(3.1, 0.9, 1.1);
        List<double[]> expected = new ArrayList<>();
        for (double[] x : mirrored(source.x(), 5)) {
            for (double[] y : mirrored(source.y(), 4)) {
                for (double[] z : mirrored(source.z(), 3)) {
                    double distance = Position.of(x[0], y[0], z[0]).distanceTo(MICROPHONE);
                    double walls = 5 * x[1] + 4 * y[1] + 3 * z[1];
                    if (walls > 0 && distance < 12) {
                        expected.add(new double[] {distance, Math.exp(-0.1 * walls) / distance});
                    }
                }
            }
        }
        new Shoebox(5, 4, 3)
                .reflect(
                        Transducer.omni(source),
                        Transducer.omni(MICROPHONE),
                        Jitter.NONE,
                        0.1,
                        12,
                        (x, y, z, distance, amplitude) -> {
                            assertThat(expected.removeIf(
                                            image -> Math.hypot(image[0] - distance, image[1] - amplitude) < 1e-9))
                                    .isTrue();
                        });
        assertThat(expected).isEmpty();
    }

    /** Returns each image's coordinate and its number of reflections. */
    private static List<double[]> mirrored(double source, double side) {
        List<double[]> images = new ArrayList<>(List.of(new double[] {source, 0}));
        for (int firstWall = 0; firstWall < 2; firstWall++) {
            double place = source;
            for (int order = 1; order < 7; order++) {
                place = (firstWall + order) % 2 == 0 ? -place : 2 * side - place;
                images.add(new double[] {place, order});
            }
        }
        return images;
    }

    @ParameterizedTest
    @CsvSource({
        "5,4,3,0.05",
        "4.45,3.55,2.5,0.05",
        "8,6,3,0.05",
        "5,4,3,0.13",
        "3,3,2.4,0.3",
        "20,3,2.5,0.4",
        "12,9,4,1"
    })
    void reachesTheReverberationTime(double length, double width, double height, double rt60) {
        Room shaped = Room.shoebox(length, width, height).withRt60(rt60);
        Filters filters = shaped.filters(RATE, List.of("a", "b", "c"), shaped.arc(3, 1.2));
        for (int n = 0; n < 3; n++) {
            assertThat(Reverberation.rt60(filters.response(n)).orElseThrow()).isCloseTo(rt60, withinPercentage(10));
        }
    }

    @ParameterizedTest
    @CsvSource({"0.5,0,1", "0.5,90,0.5", "0.5,120,0.25", "1,180,-1", "1,60,0.5"})
    void aMicrophoneHasItsPolarPattern(double directivity, double angle, double gain) {
        Room rigged = room.withRig(List.of(Microphone.directional(MICROPHONE, directivity, 20, 0)));
        float[] taps = response(rigged, MICROPHONE.toward(20 + angle, 0, 343.0 * 24 / RATE))
                .channel(0);
        assertThat(taps[24] * 343.0 * 24 / RATE).isCloseTo(gain, within(1e-3));
    }

    /** Swapping the two ends of a path changes nothing, which holds only if images turn with each reflection. */
    @Test
    void directionalPathsAreReciprocal() {
        Transducer one = new Transducer(Position.of(3.1, 0.9, 1.1), Directivity.of(0.3, 70, 20));
        Transducer other = new Transducer(MICROPHONE, Directivity.of(0.8, -130, -40));
        double[] sums = new double[2];
        Shoebox box = new Shoebox(5, 4, 3);
        box.reflect(one, other, Jitter.NONE, 0.1, 15, (x, y, z, far, gain) -> sums[0] += gain * Math.sin(9 * far));
        box.reflect(other, one, Jitter.NONE, 0.1, 15, (x, y, z, far, gain) -> sums[1] += gain * Math.sin(9 * far));
        assertThat(sums[0]).isCloseTo(sums[1], withinPercentage(1e-6));
    }

    @Test
    void jitterRepeatsWithItsSeedAndLeavesTheDirectSound() {
        Position source = Position.of(3, 2, 1.5);
        Room live = room.withRt60(0.2);
        float[] regular = response(live, source).channel(0);
        float[] moved = response(live.withJitter(0.08, 1), source).channel(0);
        assertThat(moved).isEqualTo(response(live.withJitter(0.08, 1), source).channel(0));
        assertThat(moved)
                .isNotEqualTo(response(live.withJitter(0.08, 2), source).channel(0));
        assertThat(moved).isNotEqualTo(regular);
        assertThat(moved[24]).isCloseTo(regular[24], within(0.01f));
    }

    @Test
    void threadsChangeNothing() {
        Room pair = Room.shoebox(5, 4, 3).withRt60(0.1);
        assertThat(response(pair.withThreads(2), MICROPHONE).channels())
                .isDeepEqualTo(response(pair.withThreads(1), MICROPHONE).channels());
    }

    /** Each ear hears only its own side, 20 taps late. */
    private static Head shutters() {
        float[] pulse = new float[40];
        pulse[20] = 1;
        float[] faint = new float[40];
        faint[20] = 1e-6f;
        return Head.of(
                new double[] {90, -90},
                new double[2],
                List.of(Audio.of(RATE, pulse, faint), Audio.of(RATE, faint, pulse)));
    }

    @Test
    void aHeadShapesEveryReflectionAndAddsNoDelay() {
        Position source = MICROPHONE.toward(60, 0, 1.5);
        Audio ears = response(room.withRt60(0.2).withHead(shutters(), MICROPHONE), source);
        Audio omni = response(room.withRt60(0.2), source);
        int direct = (int) Math.round(1.5 / 343 * RATE);
        assertThat(ears.channel(0)[direct]).isCloseTo(1 / 1.5f, within(0.03f));
        assertThat(ears.channel(1)[direct]).isCloseTo(0, within(0.03f));
        assertThat(Energy.of(Audio.of(RATE, ears.channel(1)))).isGreaterThan(0.1 * Energy.of(omni));
        for (int t = 0; t < 200; t++) {
            assertThat(ears.channel(0)[t] + ears.channel(1)[t]).isCloseTo(omni.channel(0)[t], within(0.02f));
        }
    }

    @Test
    void aHeadKeepsItsGainAndTimingAtAnotherRate() {
        Position source = MICROPHONE.toward(60, 0, 1.715);
        float[] left = room.withHead(shutters(), MICROPHONE)
                .filters(RATE / 2, List.of("a"), List.of(source))
                .taps(0, 0);
        assertThat(left[20]).isCloseTo(1 / 1.715f, within(0.02f));
    }

    @Test
    void refusesImpossibleRooms() {
        assertThatThrownBy(() -> response(room, Position.of(6, 1, 1))).hasMessageContaining("'a' at 6.00,1.00,1.00");
        assertThatThrownBy(() -> response(room, MICROPHONE)).hasMessageContaining("on the microphone");
        assertThatThrownBy(() -> room.withRt60(300)).hasMessageContaining("in seconds");
        assertThatThrownBy(() -> response(room.withRt60(9), Position.of(1, 1, 1)))
                .hasMessageContaining("reflections");
        assertThatThrownBy(() -> Room.shoebox(5, Double.NaN, 3)).hasMessageContaining("metres");
        Room hall = Room.shoebox(80, 80, 80).withMicrophones(List.of(Position.of(40, 40, 40)));
        assertThatThrownBy(() -> response(hall.withRt60(0.05), Position.of(41, 40, 40)))
                .hasMessageContaining("No walls");
    }
}
