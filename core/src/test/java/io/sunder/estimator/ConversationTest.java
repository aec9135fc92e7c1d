package io.sunder.estimator;

import static io.sunder.testing.Meeting.RATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Journal;
import io.sunder.audio.Solos;
import io.sunder.diarise.Diarisation;
import io.sunder.diarise.Diariser;
import io.sunder.diarise.Survey;
import io.sunder.diarise.Timeline;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Resampler;
import io.sunder.exec.Job;
import io.sunder.linalg.Rows;
import io.sunder.score.BssEval;
import io.sunder.separate.Separation;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import io.sunder.separate.SourceCount;
import io.sunder.testing.Meeting;
import io.sunder.testing.SyntheticScene;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConversationTest {
    private static final Meeting INTERVIEW = Meeting.of("xy", 0.015, 6, 6, 6);

    private final Separator separator = Separators.auto().withResidual(true).withThreads(1);

    private static String route(Separation result) {
        return result.findings().choices().stream()
                .filter(choice -> choice.setting().equals("route"))
                .map(Journal.Choice::value)
                .findFirst()
                .orElse("");
    }

    @ParameterizedTest
    @CsvSource({"pair:5,0,21", "xy,0,21", "ms,1,22", "ring4,0,23"})
    void countsAndSeparatesOnEveryRigFromSideToSide(String rig, int first, double least) {
        Meeting meeting = Meeting.of(rig, 0, 5, 5);
        Separation result = separator.separate(meeting.mixture(), Cue.none());
        assertThat(result.names()).containsExactly("source-1", "source-2", "residual");
        assertThat(route(result)).isEqualTo("conversation");
        assertThat(result.findings().warnings()).noneMatch(warning -> warning.contains("poor"));
        // Tracks go from the first channel's side to the last's. That of ms is a figure of eight to the left.
        List<Audio> images = meeting.scene().images();
        for (int n = 0; n < 2; n++) {
            assertThat(Meeting.sdr(
                            images.get(n == 0 ? first : 1 - first),
                            result.tracks().get(n)))
                    .isGreaterThan(least);
        }
    }

    private static Diarisation diarise(Audio mixture, Cue cue) {
        return Diariser.diarise(Survey.of(mixture, Job.QUIET).orElseThrow(), cue, Job.QUIET);
    }

    /** These two are mirror images for its first and last channels, so their order is open. */
    @Test
    void anAmbisonicMicrophoneServesToo() {
        Meeting meeting = Meeting.of("ambisonic", 0, 5, 5);
        List<Audio> tracks = separator.separate(meeting.mixture(), Cue.none()).tracks();
        assertThat(tracks).hasSize(3);
        meeting.scene().images().forEach(image -> assertThat(tracks).anyMatch(track -> Meeting.sdr(image, track) > 23));
    }

    @Test
    void talkersInLoudHissStillTakeTurns() {
        Audio mixture = Meeting.of("ring4:7", 0.02, 5, 5, 5, 5).withHiss(7).mixture();
        Diarisation found = diarise(mixture, Cue.none());
        assertThat(found.takesTurns()).isTrue();
    }

    @Test
    void aTrackIsSilentBetweenItsTurnsWhichAreFound() {
        Separation result = separator.separate(INTERVIEW.mixture(), Cue.none());
        assertThat(INTERVIEW.worst(result)).isGreaterThan(13);
        Solos found = result.findings().turns().orElseThrow();
        assertThat(found.names()).isEqualTo(INTERVIEW.turns().names());
        for (int n = 0; n < 3; n++) {
            Timeline truth = Timeline.of(INTERVIEW.turns().spans(n)), said = Timeline.of(found.spans(n));
            double wrong = 0, between = 0;
            for (int start = 0; start + RATE / 10 < INTERVIEW.mixture().length(); start += RATE / 10) {
                double time = (double) start / RATE;
                wrong += truth.contains(time) != said.contains(time) ? 0.1 : 0;
                boolean far = !truth.contains(time - 0.8) && !truth.contains(time) && !truth.contains(time + 0.8);
                between += far ? Energy.of(result.tracks().get(n).read(start, RATE / 10)) : 0;
            }
            assertThat(wrong).isLessThan(0.2 * truth.seconds());
            assertThat(between).isLessThan(1e-4 * Energy.of(result.tracks().get(n)));
        }
    }

    @Test
    void labelsGuideItAndTheTracksAddUpOnAnyNumberOfThreads() {
        Separation one = Separators.auto().withThreads(1).separate(INTERVIEW.mixture(), INTERVIEW.turns());
        assertThat(route(one)).isEqualTo("conversation");
        assertThat(INTERVIEW.worst(one)).isGreaterThan(17.2);
        float[] rest = INTERVIEW.mixture().channel(1).clone();
        one.tracks().forEach(track -> Rows.addScaled(rest, -1, track.channel(1)));
        assertThat(Energy.of(rest)).isLessThan(1e-10 * Energy.of(INTERVIEW.mixture()));
        Separation three = Separators.auto().withThreads(3).separate(INTERVIEW.mixture(), INTERVIEW.turns());
        assertThat(three.tracks().get(2).channels())
                .isDeepEqualTo(one.tracks().get(2).channels());
    }

    @Test
    void soundAboveTheModelsBandGoesToItsTalker() {
        Meeting meeting = Meeting.of("pair:15", 0, 4, 4);
        Audio wide = Resampler.resample(meeting.mixture(), 6 * RATE);
        // Each talker's sound, mirrored to the top of the band.
        List<Audio> images = meeting.scene().images().stream()
                .map(image -> Resampler.resample(image, 6 * RATE))
                .toList();
        for (Audio image : images) {
            for (int m = 0; m < 2; m++) {
                for (int i = 0; i < image.length(); i++) {
                    float mirrored = image.channel(m)[i] * (i % 2 == 0 ? 0.5f : -0.5f);
                    image.channel(m)[i] += mirrored;
                    wide.channel(m)[i] += mirrored;
                }
            }
        }
        Separation result = separator.separate(wide, 2);
        // Without its top, an image is 7 dB from the truth.
        assertThat(Meeting.sdr(images.get(0), result.tracks().get(0))).isGreaterThan(9);
    }

    @Test
    void monoTracksAreNumberedByTheirMicrophones() {
        Meeting meeting = Meeting.of("close", 0, 4, 4, 4);
        float[][] heard = meeting.mixture().channels();
        int[] talkers = {1, 2, 0};
        Audio patched = Audio.of(RATE, heard[1], heard[2], heard[0]);
        Separation result = separator.withMono(true).separate(patched, Cue.none());
        for (int m = 0; m < 3; m++) {
            Audio own = Audio.of(RATE, meeting.scene().images().get(talkers[m]).channel(talkers[m]));
            assertThat(result.track("source-" + (m + 1)).channelCount()).isEqualTo(1);
            assertThat(Meeting.sdr(own, result.track("source-" + (m + 1)))).isGreaterThan(20);
            double start =
                    result.findings().turns().orElseThrow().spans(m).get(0).start();
            assertThat(start - meeting.turns().spans(talkers[m]).get(0).start()).isBetween(-0.3, 0.5);
        }
        assertThat(result.track("residual").channelCount()).isEqualTo(3);
    }

    @Test
    void closeMicrophonesCountTalkersWhoAllSpeakAtOnce() {
        SourceCount counted =
                separator.countSources(Meeting.atOnce("close", 0, 4, 5).mixture());
        assertThat(counted.count()).isEqualTo(4);
        assertThat(counted.confidence()).isGreaterThan(0.5);
    }

    @ParameterizedTest
    @CsvSource({"ring4:6,2", "pair:5,2"})
    void hissDoesNotMakeTalkersWhoSpeakAtOnceLookAlike(String rig, int talkers) {
        Audio mixture = Meeting.atOnce(rig, 0, talkers, 6).withHiss(12).mixture();
        assertThat(diarise(mixture, Cue.none()).takesTurns()).isFalse();
        assertThat(separator.countSources(mixture).count()).isEqualTo(talkers);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pair:3", "xy", "ring4"})
    void aSoundCheckBeforeAllSpeakAtOnceIsNoConversation(String rig) {
        float[][] voices = SyntheticScene.of(1, 2, 11, 1, 7).sources();
        Arrays.fill(voices[0], 3 * RATE, 6 * RATE, 0);
        Arrays.fill(voices[1], 0, 3 * RATE, 0);
        Solos check =
                Solos.builder().add("source-1", 0, 3).add("source-2", 3, 6).build();
        Meeting meeting = Meeting.of(rig, 0, List.of(Audio.of(RATE, voices[0]), Audio.of(RATE, voices[1])), check);
        assertThat(diarise(meeting.mixture(), Cue.of(check)).takesTurns()).isFalse();
    }

    @Test
    void oneTalkerAskedForDryLosesTheRoom() {
        Meeting meeting = Meeting.of("ring4", 0, 6);
        Separation result = Separators.auto().withDry(true).separate(meeting.mixture(), Cue.none());
        assertThat(result.names()).containsExactly("source-1");
        Audio wet = Audio.of(RATE, meeting.mixture().channel(0));
        assertThat(drySdr(meeting, result.tracks().get(0))).isGreaterThan(drySdr(meeting, wet) + 2);
        assertThatThrownBy(() -> separator.withDry(true).withImages(true).separate(meeting.mixture(), 1))
                .hasMessageContaining("both dry and images");
    }

    private static double drySdr(Meeting meeting, Audio track) {
        return BssEval.sources()
                .evaluate(meeting.scene().sources(), List.of(track))
                .sources()
                .get(0)
                .sdr();
    }
}
