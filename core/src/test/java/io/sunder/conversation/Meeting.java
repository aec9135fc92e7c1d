package io.sunder.conversation;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Solos;
import io.sunder.dsp.Energy;
import io.sunder.linalg.Rows;
import io.sunder.room.Position;
import io.sunder.room.Rigs;
import io.sunder.room.Room;
import io.sunder.room.Scene;
import io.sunder.room.TurnTaking;
import io.sunder.separate.Separation;
import io.sunder.testing.SyntheticScene;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Synthetic voices that take turns from left to right, in a room with diffuse noise 25 dB down. */
record Meeting(Scene scene, Solos turns) {
    static final int RATE = SyntheticScene.RATE;

    /** Each talker speaks for its own number of {@code seconds}. */
    static Meeting of(String rig, double sway, double... seconds) {
        List<String> names = IntStream.rangeClosed(1, seconds.length)
                .mapToObj(n -> "source-" + n)
                .toList();
        double longest = Arrays.stream(seconds).max().orElseThrow();
        float[][] voices = SyntheticScene.of(1, seconds.length, longest, 1, 7).sources();
        TurnTaking talk = TurnTaking.of(
                names,
                IntStream.range(0, seconds.length)
                        .mapToObj(n -> Audio.of(RATE, Arrays.copyOf(voices[n], (int) (seconds[n] * RATE))))
                        .toList(),
                0.4,
                3);
        return of(rig, sway, talk.sources(), talk.turns());
    }

    static Meeting atOnce(String rig, int talkers) {
        Solos.Builder turns = Solos.builder();
        Cue.ofSources(talkers).names().forEach(name -> turns.add(name, 0, 5));
        float[][] voices = SyntheticScene.of(1, talkers, 5, 1, 7).sources();
        return of(
                rig,
                0,
                Arrays.stream(voices).map(voice -> Audio.of(RATE, voice)).toList(),
                turns.build());
    }

    private static Meeting of(String rig, double sway, List<Audio> sources, Solos turns) {
        Room room = Room.shoebox(5, 4, 3)
                .withRt60(0.25)
                .withJitter(0.08, 1)
                .withSourceDirectivity(0.3)
                .withThreads(1);
        List<Position> places = room.arc(sources.size(), 1.1);
        room = room.withRig(Rigs.named(rig, room.centre(), places));
        Scene scene = room.play(turns.names(), places, sources, sway, 1);
        return new Meeting(
                scene.withNoise(room.diffuseNoise(RATE, scene.mixture().length(), 1), 25), turns);
    }

    Audio mixture() {
        return scene.mixture();
    }

    /** Returns the worst SDR, in dB, of any track against the image in the same place. */
    double worst(Separation result) {
        return IntStream.range(0, scene.images().size())
                .mapToDouble(n -> sdr(scene.images().get(n), result.tracks().get(n)))
                .min()
                .orElseThrow();
    }

    static double sdr(Audio truth, Audio track) {
        Audio error = track.read(0, track.length());
        for (int m = 0; m < error.channelCount(); m++) {
            Rows.addScaled(error.channel(m), -1, truth.channel(m));
        }
        return 10 * Math.log10(Energy.of(truth) / Energy.of(error));
    }
}
