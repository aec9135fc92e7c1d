package io.sunder.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.Solos;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Resampler;
import io.sunder.io.AudioFiles;
import io.sunder.room.Position;
import io.sunder.room.Rigs;
import io.sunder.room.Room;
import io.sunder.room.Scene;
import io.sunder.score.BssEval;
import io.sunder.score.Score;
import io.sunder.separate.Separation;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bounds on the stages that need voices more like speech than core's tests have: those of the demo. */
class SpeechQualityTest {
    private final Separator auto = Separators.auto().withResidual(true);

    private static Scene atOnce(String rig, int talkers, double sway, int rate) {
        List<Audio> voices = Stream.of("bakery", "balloons", "clock")
                .limit(talkers)
                .map(name -> AudioFiles.read(Path.of("src/main/resources/io/sunder/cli/voices", name + ".wav")))
                .map(voice -> Resampler.resample(voice, rate))
                .toList();
        Room room = Room.shoebox(5, 4, 3).withRt60(0.3).withJitter(0.08, 1).withSourceDirectivity(0.3);
        List<Position> places = room.arc(talkers, 1.2);
        return room.withRig(Rigs.named(rig, room.centre(), places))
                .play(Cue.ofSources(talkers).names(), places, voices, sway, 1);
    }

    /** Returns the mean SDR of the track that fits each image best. */
    private static double sdr(Scene scene, Separator separator) {
        List<Audio> tracks =
                separator.separate(scene.mixture(), scene.images().size()).tracks();
        return scene.images().stream()
                .mapToDouble(image -> tracks.stream()
                        .mapToDouble(track -> sdr(image, track))
                        .max()
                        .orElseThrow())
                .average()
                .orElseThrow();
    }

    static double sdr(Audio image, Audio track) {
        double error = 0;
        for (int m = 0; m < image.channelCount(); m++) {
            for (int i = 0; i < image.length(); i++) {
                error += Math.pow(image.channel(m)[i] - track.channel(m)[i], 2);
            }
        }
        return 10 * Math.log10(Energy.of(image) / error);
    }

    @ParameterizedTest
    @CsvSource({"xy,2,14", "xy,3,8"})
    void rigsThatShowNoUsefulDelaysAreSeparatedBySignatures(String rig, int talkers, double least) {
        assertThat(sdr(atOnce(rig, talkers, 0, 11_025).withNoise(40, 1), auto.with("effort", "fast")))
                .isGreaterThan(least);
    }

    @ParameterizedTest
    @CsvSource({"pair:50,3,0.2,1,corrected,4", "pair:50,3,0,0.07,end before,4", "pair:5,2,0.15,1,errors are only,1"})
    void filtersThatAreWrongOrCutShortAreMended(
            String rig, int talkers, double error, double seconds, String said, double gain) {
        Scene scene = atOnce(rig, talkers, 0, 8000);
        Random random = new Random(1);
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < talkers; n++) {
            responses.add(scene.filters().response(n).read(0, (int)
                    Math.min(scene.filters().length(), 8000 * seconds)));
            for (float[] taps : responses.get(n).channels()) {
                for (int i = 80; i < taps.length; i++) {
                    taps[i] *= (float) (1 + error * random.nextGaussian());
                }
            }
        }
        Filters wrong = Filters.of(scene.filters().names(), responses);
        Separation mended = Separators.auto().separate(scene.mixture(), wrong);
        assertThat(mended.findings().notes() + " " + mended.findings().warnings())
                .contains(said);
        Separation kept = Separators.auto().with("keep-filters", true).separate(scene.mixture(), wrong);
        assertThat(sdr(scene, mended)).isGreaterThan(sdr(scene, kept) + gain);
    }

    private static double sdr(Scene scene, Separation dry) {
        return BssEval.sources()
                .evaluate(scene.sources(), dry.tracks())
                .mean(Score::sdr)
                .orElseThrow();
    }

    @Test
    void theEchoesOfSolosMoveIntoTheirFilters() {
        Scene scene = atOnce("pair:50", 3, 0, 8000);
        int length = scene.mixture().length();
        float[][] take = new float[2][4 * length];
        Solos.Builder solos = Solos.builder();
        for (int n = 0; n < 4; n++) {
            for (int m = 0; m < 2; m++) {
                float[] part = (n < 3 ? scene.images().get(n) : scene.mixture()).channel(m);
                System.arraycopy(part, 0, take[m], n * length, length);
            }
            solos = n < 3 ? solos.add("s" + n, n * length / 8000.0, (n + 1) * length / 8000.0) : solos;
        }
        Separation result = auto.with("keep-filters", true).separate(Audio.of(8000, take), solos.build());
        double sum = 0;
        for (int n = 0; n < 3; n++) {
            sum += sdr(scene.images().get(n), result.tracks().get(n).read(3L * length, length));
        }
        assertThat(sum / 3).isGreaterThan(18.7);
    }

    @ParameterizedTest
    @CsvSource({"pair:15,8000", "ring4:8,11025"})
    void theFinishGainsOnExactConvolutionInNoiseAndSway(String rig, int rate) {
        Scene scene = atOnce(rig, 2, 0.02, rate).withNoise(15, 1);
        assertThat(sdr(scene, auto)).isGreaterThan(sdr(scene, auto.with("keep-filters", true)) + 1);
    }
}
