package io.sunder.lab.scenes;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * What chance chose for one scene.
 *
 * @param seed draws the rest: the voices, the room's size and the places
 * @param overlap how far turns overlap; negative if all talk at once
 * @param sway in metres
 * @param air the dB by which diffuse noise lies below the talkers
 * @param fan whether steady noise also comes from one place
 * @param hiss the dB by which the microphones' own noise lies below the talkers
 */
public record Setup(
        long seed,
        String rig,
        int talkers,
        double rt60,
        double overlap,
        double sway,
        double air,
        boolean fan,
        double hiss,
        Life life) {
    private static final List<String> RIGS = List.of(
            "xy", "pair:5", "ring4:7", "ortf", "ring8:20", "pair:18", "close", "ms", "ring6:9", "pair:60", "ambisonic");

    /** Draws scene {@code index} of a series. Rigs take turns, and every third scene has all talking at once. */
    public static Setup draw(long series, int index) {
        long seed = new SplittableRandom(series * 1_000_003 + index).nextLong();
        Random random = new Random(~seed);
        String rig = RIGS.get(index % RIGS.size());
        boolean together = index % 3 == 2, array = rig.matches("ring.*|ambisonic|close");
        int most = (together ? 3 : 4) + (array ? 1 : 0);
        int talkers = random.nextInt(12) == 0 && !rig.equals("close") ? 1 : random.nextInt(2, most + 1);
        double rt60 = random.nextDouble(0.2, 0.6), overlap = together ? -1 : random.nextDouble(0.2, 0.6);
        double sway = random.nextInt(4) == 0 ? 0 : random.nextDouble(0.005, 0.03);
        double air = random.nextDouble(15, 35) + (rig.equals("close") ? 10 : 0);
        boolean fan = random.nextInt(4) == 0;
        int kind = random.nextInt(6);
        // One rig in three has cheap microphones, or is far from soft voices.
        double hiss = random.nextInt(3) == 0 ? random.nextDouble(7, 30) : 50;
        return switch (kind) {
            // Loudspeakers in a quiet studio, and restless talkers.
            case 0 -> new Setup(seed, rig, talkers, rt60, overlap, 0, 50, false, 50, Life.NONE);
            case 1 -> new Setup(seed, rig, talkers, rt60, overlap, 2 * sway, air, fan, hiss, Life.NONE);
            default -> new Setup(seed, rig, talkers, rt60, overlap, sway, air, fan, hiss, Life.NONE);
        };
    }

    /** Draws a conversation with {@link Life} in it. */
    public static Setup live(long series, int index) {
        Setup calm = draw(series, index);
        Random random = new Random(calm.seed + 2);
        Life life = Life.draw(index, random);
        // Close microphones would be left behind by anyone who moves.
        String rig =
                calm.rig.equals("close") && (life.lean() > 0 || life.event() != Life.Event.NOTHING) ? "ortf" : calm.rig;
        // Every third walker is alone, as a lecturer is.
        int talkers = index % 15 == 6 ? 1 : Math.min(calm.talkers, (int) (life.seconds() / 6));
        double sway = rig.equals("close") ? Math.min(0.02, calm.sway) : Math.min(0.035, calm.sway);
        return new Setup(
                calm.seed, rig, talkers, calm.rt60, 0, sway, calm.air + 3, calm.fan, Math.max(20, calm.hiss), life);
    }

    /** Returns this scene with nobody moving, so that its filters hold. */
    Setup still() {
        return new Setup(seed, rig, talkers, rt60, overlap, 0, air, fan, hiss, life);
    }

    public boolean takesTurns() {
        return overlap >= 0;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%-9s %d %-8s rt60 %.2f sway %.1f air %.0f hiss %2.0f%s%s",
                rig,
                talkers,
                takesTurns() ? "in turn" : "at once",
                rt60,
                100 * sway,
                air,
                hiss,
                fan ? " fan" : "    ",
                life);
    }
}
