package io.sunder.room;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.audio.Solos;
import io.sunder.dsp.Energy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Dry voices cut into turns of a few seconds and laid out as a conversation, until each has said all that it has. */
public final class TurnTaking {
    private static final double SHORTEST = 1.5;
    private static final double LONGEST = 5;
    private static final double OPENING = 0.4;
    private static final double LONGEST_PAUSE = 0.3;
    /** A turn ends at the quietest moment within this many seconds of where chance would end it. */
    private static final double SEARCH = 0.4;

    private static final double FADE = 0.01;

    private final List<Audio> sources;
    private final Solos turns;

    private record Turn(int talker, int from, int length, int start) {}

    private TurnTaking(List<Audio> sources, Solos turns) {
        this.sources = sources;
        this.turns = turns;
    }

    /**
     * Lays out mono voices of one rate; a seed repeats it.
     *
     * @param overlap a turn starts up to this share of its length before the last one ends, from 0 to 1
     * @throws InputException if the overlap is outside that range, or the voices are empty, not mono or of several rates
     */
    public static TurnTaking of(List<String> names, List<Audio> voices, double overlap, long seed) {
        if (!(overlap >= 0 && overlap <= 1)) {
            throw new InputException("The overlap is " + overlap + "; give it as a share of a turn, from 0 to 1.");
        }
        int rate = voices.isEmpty() ? 0 : voices.get(0).sampleRate();
        Scene.check(names, rate, voices);
        List<Turn> all = plan(voices, rate, overlap, new Random(seed));
        int length =
                all.stream().mapToInt(turn -> turn.start + turn.length).max().orElse(0);
        float[][] played = new float[voices.size()][length];
        Solos.Builder labels = Solos.builder();
        for (int n = 0; n < played.length; n++) {
            for (Turn turn : all) {
                if (turn.talker == n) {
                    say(voices.get(n).channel(0), turn, (float) (FADE * rate), played[n]);
                    labels.add(names.get(n), (double) turn.start / rate, (double) (turn.start + turn.length) / rate);
                }
            }
        }
        return new TurnTaking(
                Arrays.stream(played).map(own -> Audio.of(rate, own)).toList(), labels.build());
    }

    private static List<Turn> plan(List<Audio> voices, int rate, double overlap, Random random) {
        List<Turn> turns = new ArrayList<>();
        int[] said = new int[voices.size()], free = new int[voices.size()];
        int end = (int) (OPENING * rate), last = -1;
        Arrays.fill(free, end);
        while (true) {
            int before = last;
            int[] left = IntStream.range(0, said.length)
                    .filter(n -> said[n] < voices.get(n).length())
                    .toArray();
            if (left.length == 0) {
                return turns;
            }
            int[] next = Arrays.stream(left)
                    .filter(n -> n != before || left.length == 1)
                    .toArray();
            last = next[random.nextInt(next.length)];
            int wish = (int) (random.nextDouble(SHORTEST, LONGEST) * rate);
            int length = cut(voices.get(last).channel(0), said[last] + wish, rate) - said[last];
            double early = random.nextDouble() * overlap * length - random.nextDouble(LONGEST_PAUSE) * rate;
            int start = Math.max(free[last], end - (int) early);
            turns.add(new Turn(last, said[last], length, start));
            said[last] += length;
            free[last] = start + length;
            end = Math.max(end, start + length);
        }
    }

    private static int cut(float[] voice, int near, int rate) {
        if (near + SHORTEST * rate > voice.length) {
            return voice.length;
        }
        int half = (int) (2 * FADE * rate) + 1, best = near;
        double least = Double.POSITIVE_INFINITY;
        for (int at = near - (int) (SEARCH * rate); at < near + SEARCH * rate; at += half) {
            double energy = Energy.of(Arrays.copyOfRange(voice, at - half, at + half));
            if (energy < least) {
                least = energy;
                best = at;
            }
        }
        return best;
    }

    private static void say(float[] voice, Turn turn, float fade, float[] played) {
        for (int i = 0; i < turn.length; i++) {
            played[turn.start + i] = voice[turn.from + i] * Math.min(1, Math.min(i + 1, turn.length - i) / fade);
        }
    }

    /** Returns the voices, all of one length and silent between their turns. */
    public List<Audio> sources() {
        return sources;
    }

    /** Returns who speaks when. */
    public Solos turns() {
        return turns;
    }
}
