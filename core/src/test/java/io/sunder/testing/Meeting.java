package io.sunder.testing;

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
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Synthetic voices that take turns from left to right, in a room with diffuse noise 25 dB down. */
public record Meeting(Scene scene, Solos turns) {
    public static final int RATE = SyntheticScene.RATE;

    /** Each talker speaks for its own number of {@code seconds}. */
    public static Meeting of(String rig, double sway, double... seconds) {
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

    public static Meeting atOnce(String rig, double sway, int talkers, double seconds) {
        Solos.Builder turns = Solos.builder();
        Cue.ofSources(talkers).names().forEach(name -> turns.add(name, 0, seconds));
        float[][] voices = SyntheticScene.of(1, talkers, seconds, 1, 7).sources();
        return of(
                rig,
                sway,
                Arrays.stream(voices).map(voice -> Audio.of(RATE, voice)).toList(),
                turns.build());
    }

    public static Meeting of(String rig, double sway, List<Audio> sources, Solos turns) {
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

    /** Returns this with white noise that no two microphones share, this many dB down. */
    public Meeting withHiss(double decibels) {
        return new Meeting(scene.withNoise(decibels, 2), turns);
    }

    public Audio mixture() {
        return scene.mixture();
    }

    /** Returns the worst SDR, in dB, of any track against the image in the same place. */
    public double worst(Separation result) {
        return IntStream.range(0, scene.images().size())
                .mapToDouble(n -> sdr(scene.images().get(n), result.tracks().get(n)))
                .min()
                .orElseThrow();
    }

    public static double sdr(Audio truth, Audio track) {
        Audio error = track.read(0, track.length());
        for (int m = 0; m < error.channelCount(); m++) {
            Rows.addScaled(error.channel(m), -1, truth.channel(m));
        }
        return 10 * Math.log10(Energy.of(truth) / Energy.of(error));
    }
}
