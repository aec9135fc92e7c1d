package io.sunder.lab.scenes;

import static io.sunder.lab.scenes.RandomScene.RATE;

import io.sunder.audio.Audio;
import io.sunder.audio.Solos;
import io.sunder.dsp.Resampler;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Dry voices as an unruly conversation: turns of any length, words put in, and perhaps an argument. */
final class Chat {
    /** Nobody speaks for this long around a scene's {@link Life.Event}. */
    static final double BREAK_SECONDS = 2;

    private static final double FADE_SECONDS = 0.02;

    private final List<String> names;
    private final List<float[]> voices;
    private final Random random;
    private final float[][] played;
    private final int[] said;
    private final double[] free;

    /** Whether a lone talker says a word or two at a time, as in dictation. */
    private final boolean halting;

    private final List<Turn> turns = new ArrayList<>();

    private record Turn(int talker, double start, double end) {}

    /** Lays out all of the scene but for a break that starts at {@code pause} seconds. */
    Chat(List<float[]> clips, Life life, double pause, Random random) {
        this.random = random;
        names = RandomScene.names(clips.size());
        voices = clips.stream().map(Chat::withoutLongPauses).toList();
        voices.forEach(voice -> Rows.scale(voice, 0.03 * Math.pow(10, random.nextDouble(-7, 3) / 20)));
        played = new float[clips.size()][(int) (life.seconds() * RATE)];
        said = new int[clips.size()];
        free = new double[clips.size()];
        double argument = Math.min(life.seconds() * life.argue(), life.seconds() - pause - BREAK_SECONDS);
        double start =
                pause + BREAK_SECONDS + random.nextDouble() * (life.seconds() - pause - BREAK_SECONDS - argument);
        halting = clips.size() == 1 && random.nextBoolean();
        talk(0.4, pause, true);
        talk(pause + BREAK_SECONDS, argument > 0 ? start : life.seconds(), false);
        if (argument > 0) {
            for (int n = 0; n < played.length; n++) {
                say(n, start + random.nextDouble(), start + argument - random.nextDouble());
            }
            talk(start + argument, life.seconds(), false);
        }
    }

    private void talk(double from, double to, boolean introducing) {
        int count = played.length, talker = -1;
        double end = from;
        for (int turn = 0; end < to - 0.8; turn++) {
            boolean first = introducing && turn < count;
            double length = Math.min(first ? (to - from) / count : 12, Math.exp(random.nextGaussian(0.9, 0.75)));
            length = Math.max(first ? Math.min(2, (to - from) / count) : 0.5, length);
            talker = first ? turn : (talker + 1 + random.nextInt(Math.max(1, count - 1)) + count) % count;
            double start = Math.max(from, end + Math.max(-0.6 * length, random.nextGaussian(-0.1, 0.7)));
            start = halting ? end + random.nextDouble(0.4, 1.6) : start;
            end = Math.min(to, start + (halting ? random.nextDouble(0.4, 1.3) : length));
            say(talker, start, end);
            if (count > 1 && end - start > 2 && random.nextBoolean()) {
                double word = random.nextDouble(start + 0.4, end - 0.9);
                say((talker + random.nextInt(1, count)) % count, word, word + random.nextDouble(0.3, 0.8));
            }
        }
    }

    /** Each turn has a pitch, a brightness and a level of its own, as read speech lacks them. */
    private void say(int talker, double wished, double end) {
        double start = Math.max(wished, free[talker]);
        int from = (int) (start * RATE), length = (int) (end * RATE) - from;
        if (length < RATE / 4) {
            return;
        }
        float[] voice = voices.get(talker), piece = new float[length + length / 8];
        for (int i = 0; i < piece.length; i++) {
            piece[i] = voice[(said[talker] + i) % voice.length];
        }
        said[talker] += length;
        int rate = RATE + 200 * random.nextInt(-3, 4);
        piece = Resampler.resample(Audio.of(rate, piece), RATE).channel(0);
        double gain = Math.pow(10, random.nextGaussian(0, 2) / 20), tilt = random.nextDouble(-0.5, 0.5), low = 0;
        for (int i = 0; i < length; i++) {
            low += 0.3 * (piece[i] - low);
            double fade = Math.min(1, Math.min(i, length - i) / (FADE_SECONDS * RATE));
            played[talker][from + i] = (float) (gain * fade * (piece[i] + tilt * (piece[i] - low)));
        }
        free[talker] = end;
        turns.add(new Turn(talker, start, end));
    }

    private static float[] withoutLongPauses(float[] clip) {
        int step = RATE / 50, kept = 0, quiet = 0;
        float[] speech = new float[clip.length];
        for (int at = 0; at + step <= clip.length; at += step) {
            quiet = Rows.dot(clip, clip, at, at + step) < 0.02 * step ? quiet + 1 : 0;
            if (quiet < 12) {
                System.arraycopy(clip, at, speech, kept, step);
                kept += step;
            }
        }
        return Arrays.copyOf(speech, kept);
    }

    List<Audio> sources() {
        return Arrays.stream(played).map(own -> Audio.of(RATE, own)).toList();
    }

    /** Returns the turns, with the names in the order of the sources. */
    Solos turns() {
        Solos.Builder labels = Solos.builder();
        turns.stream()
                .sorted(Comparator.comparingInt(Turn::talker))
                .forEach(turn -> labels.add(names.get(turn.talker), turn.start, turn.end));
        return labels.build();
    }
}
