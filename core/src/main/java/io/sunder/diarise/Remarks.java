package io.sunder.diarise;

import io.sunder.audio.Listener;
import io.sunder.diarise.Hypothesis.Step;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Tells users what the {@link Tracker} saw and doubted.
 *
 * @param rival the likeliest account with another count, if that is in doubt; or no steps
 * @param full whether there were as many talkers as can be followed
 */
record Remarks(List<Step> best, List<Step> rival, boolean full) implements Consumer<Listener> {
    private static final double NEXT_TURNS_SECONDS = 40;

    @Override
    public void accept(Listener listener) {
        double settled = 0;
        for (int i = 0; i < best.size(); i++) {
            if (best.get(i).jumped() && best.get(i).when().start() > settled && allJump(i)) {
                listener.note("The microphones seem to have moved by " + time(best.get(i)) + ".");
                settled = best.get(i).when().start() + NEXT_TURNS_SECONDS;
            }
        }
        if (!rival.isEmpty()) {
            boolean fewer = talkers(rival) < talkers(best);
            doubt(fewer ? best : rival, fewer ? rival : best).ifPresent(listener::note);
        }
        if (full) {
            listener.warn(
                    "No more than " + Tracker.MOST_TALKERS + " talkers can be counted, so tracks may hold several;"
                            + " if there are more, label a passage of each.");
        }
    }

    /** When every place changes at once, it is the rig that has moved. */
    private boolean allJump(int first) {
        double end = best.get(first).when().start() + NEXT_TURNS_SECONDS;
        int known = talkers(best.subList(0, first));
        Map<Integer, Boolean> jumped = new HashMap<>();
        best.stream()
                .skip(first)
                .takeWhile(step -> step.when().start() < end)
                .filter(step -> step.talker() != Hypothesis.NOBODY && step.talker() < known)
                .forEach(step -> jumped.putIfAbsent(step.talker(), step.jumped()));
        long jumpers = jumped.values().stream().filter(one -> one).count();
        return jumpers > 1 && jumpers > 0.7 * jumped.size();
    }

    private static int talkers(List<Step> steps) {
        return steps.stream().mapToInt(Step::talker).max().orElse(Hypothesis.NOBODY) + 1;
    }

    /** Finds the first run that one account gives to a newcomer, and the other to someone who has spoken. */
    private static Optional<String> doubt(List<Step> more, List<Step> fewer) {
        Map<Integer, Step> latest = new HashMap<>();
        int known = 0;
        for (int i = 0; i < more.size(); i++) {
            Step before = latest.put(fewer.get(i).talker(), fewer.get(i));
            if (more.get(i).talker() == known) {
                if (before != null && before.talker() != Hypothesis.NOBODY) {
                    return Optional.of("The talkers at " + time(before) + " and at " + time(more.get(i))
                            + " may be one person or two.");
                }
                known++;
            }
        }
        return Optional.empty();
    }

    private static String time(Step step) {
        return String.format(Locale.ROOT, "%.1f s", step.when().start());
    }
}
