package io.sunder.web;

import io.sunder.audio.Audio;
import io.sunder.audio.Recording;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Tells an impulse response from a recording, which are both sound files, by how long the sound stays loud. */
final class SoundShape {
    private static final double STEP_SECONDS = 0.05;

    /** Within 10 dB of the loudest, which a room's response is for a sixth of its reverberation time. */
    private static final double LOUD = 0.1;

    private static final double LONGEST_RESPONSE_SECONDS = 20;
    private static final double SURELY_BRIEF_SECONDS = 0.4;
    private static final double SURELY_LASTING_SECONDS = 0.8;

    private SoundShape() {}

    static boolean isLikeAResponse(Recording sound) {
        if (sound.seconds() > LONGEST_RESPONSE_SECONDS) {
            return false;
        }
        double loud = loudSeconds(sound);
        return loud > 0 && loud <= SURELY_BRIEF_SECONDS;
    }

    static boolean isLikeARecording(Recording sound) {
        return loudSeconds(sound) >= SURELY_LASTING_SECONDS;
    }

    /** Returns the time from the first loud moment to the last; 0 for silence. */
    private static double loudSeconds(Recording sound) {
        int step = (int) Math.ceil(STEP_SECONDS * sound.sampleRate());
        double[] energies = new double[(int) ((sound.frames() + step - 1) / step)];
        for (int n = 0; n < energies.length; n++) {
            long start = (long) n * step;
            Audio piece = sound.read(start, (int) Math.min(step, sound.frames() - start));
            for (float[] channel : piece.channels()) {
                for (float sample : channel) {
                    energies[n] += (double) sample * sample;
                }
            }
        }
        double least = LOUD * Arrays.stream(energies).max().orElse(0);
        int[] loud = IntStream.range(0, energies.length)
                .filter(n -> energies[n] > least)
                .toArray();
        return loud.length == 0 ? 0 : STEP_SECONDS * (loud[loud.length - 1] - loud[0] + 1);
    }
}
