package io.sunder.exact;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** A first look at a recording: how many sources stand out, and where they are. */
final class SourceLocator {
    /** How far from a place's direct sound a point may lie and still count as near: reverberation scatters them. */
    private static final float SCATTER = 0.2f;

    private static final float PANNED_SCATTER = 0.02f;
    /** The activity that a place keeps in frames that it does not explain, relative to its mean. */
    private static final float IDLE = 0.01f;

    private static final float DITHER = 0.25f;

    private final Spectra spectra;
    private final Delays delays;
    private final Map<Integer, Layout> layouts = new HashMap<>();
    private @Nullable Pans pans;

    /**
     * The places of a given number of sources.
     *
     * @param places from left to right
     * @param exact whether they are pure gains, with no room around them
     */
    record Layout(List<Bearing> places, boolean exact) {
        /** Returns how many of the places stand out. */
        int clear() {
            return SourceLocator.clear(places);
        }

        double weakest() {
            return places.stream().mapToDouble(Bearing::evidence).min().orElse(0);
        }
    }

    SourceLocator(float[][] channels, int sampleRate, Workers workers) {
        spectra = Spectra.brief(channels, sampleRate, workers);
        delays = new Delays(spectra, workers);
    }

    Layout layout(int count) {
        return layouts.computeIfAbsent(count, this::locate);
    }

    private Layout locate(int count) {
        List<Bearing> places = delays.best(count);
        boolean exact = false;
        if (clear(places) <= 1
                && places.stream()
                        .allMatch(place -> place.evidence() < 1 || place.isCoincident(spectra.sampleRate()))) {
            Pans found = pans == null ? new Pans(spectra) : pans;
            pans = found;
            List<Bearing> panned =
                    found.modes().subList(0, Math.min(count, found.modes().size()));
            if (clear(panned) > clear(places)) {
                exact = found.exact(panned);
                places = new ArrayList<>(
                        exact ? panned.stream().map(found::sharpened).toList() : panned);
            }
        }
        // Too few modes were found; the rest start at delays that no other has.
        while (places.size() < count) {
            double[] apart = new double[spectra.microphones()];
            apart[1] = places.size();
            places.add(new Bearing(apart, places.get(0).gains(), new float[0], 0));
            exact = false;
        }
        places.sort(Comparator.comparingDouble(Bearing::side));
        return new Layout(places, exact);
    }

    /** Tells whether the clearest source reaches the microphones at different times. */
    boolean isSpaced() {
        return !delays.best(1).get(0).isCoincident(spectra.sampleRate());
    }

    boolean sustained() {
        return spectra.sustained();
    }

    private static int clear(List<Bearing> places) {
        return (int) places.stream().filter(place -> place.evidence() >= 1).count();
    }

    /**
     * Returns each place's share of each point of {@code target}, as [frame][source][bin]: by how near the point lies to
     * its direct sound, and how active it is then, give or take a random share.
     */
    float[][][] masks(List<Bearing> places, Spectra target, int seed, Workers workers) {
        int bins = target.bins();
        float[][][] masks = new float[target.frameCount()][places.size()][bins];
        float[][] inversePowers = target.powers();
        for (float[] row : inversePowers) {
            Rows.reciprocal(row, row, Spectra.SILENCE);
        }
        boolean timed = places.stream().allMatch(place -> place.activity().length > 0);
        workers.forEach(places.size(), (n, worker) -> {
            Bearing place = places.get(n);
            Complexes[] steering = place.steering(target.stft().size(), 1);
            Complexes along = new Complexes(bins);
            float idle = timed ? IDLE * (float) Rows.sum(place.activity()) / spectra.frameCount() + Spectra.SILENCE : 1;
            Random random = new Random(seed * 1_000_003L + n);
            for (int t = 0; t < masks.length; t++) {
                float[] mask = masks[t][n];
                Rows.inner(along, steering, target.frames()[t]);
                Rows.addPower(mask, along);
                Rows.product(mask, mask, inversePowers[t]);
                Rows.add(mask, -1);
                Rows.reciprocal(mask, mask, timed ? SCATTER : PANNED_SCATTER);
                Rows.product(mask, mask, mask);
                float activity = timed ? idle + activity(place, target, t) : 1;
                Rows.scaled(mask, activity * (1 + DITHER * (2 * random.nextFloat() - 1)), mask);
            }
        });
        for (float[][] frame : masks) {
            Rows.normalise(frame, inversePowers[0]);
        }
        return masks;
    }

    private float activity(Bearing place, Spectra target, int frame) {
        int centre = target.centre(frame), reach = target.stft().size() / 2;
        float sum = 0;
        for (int t = spectra.frameAt(centre - reach); t <= spectra.frameAt(centre + reach); t++) {
            sum += place.activity()[t] * Math.max(0, 1 - Math.abs(spectra.centre(t) - centre) / (float) reach);
        }
        return sum;
    }
}
