package io.sunder.diarise;

import io.sunder.linalg.Rows;
import java.util.List;
import java.util.stream.Stream;

/**
 * What one hypothesis of the {@link Tracker} holds of a talker. Hypotheses share it.
 *
 * @param label the talker that labels say it is, or -1
 * @param seat the last few places since it moved, the latest first
 * @param seated false once another has taken that seat
 * @param stillness the recent mean of the cosine between a new place of it and the nearest before
 * @param lastJump when its place last changed by far more than it usually does
 * @param settled the seconds for which it has spoken since it was last far from its seat
 * @param voice the sum over all its {@code runs}, which last {@code seconds}
 * @param lastChange the number of the last run that came from a new place
 * @param lastHeard when its last run ended
 */
@SuppressWarnings("ArrayRecordComponent")
record Person(
        int label,
        List<Place> seat,
        boolean seated,
        double stillness,
        double lastJump,
        double settled,
        float[] voice,
        double seconds,
        int runs,
        int lastChange,
        double lastHeard) {
    /** Enough for the postures that a talker returns to. */
    private static final int REMEMBERED_PLACES = 6;

    private static final double USUAL_STILLNESS = 0.8;
    private static final double RECENT = 0.3;

    /** A jump leaves a cosine this many times as far from 1 as usual, and at least {@link #LEAST_JUMP}. */
    private static final double JUMP = 2.5;

    private static final double LEAST_JUMP = 0.25;

    static Person first(Run run, int number, int label) {
        Timeline when = run.when();
        return new Person(
                label,
                List.of(run.place()),
                true,
                USUAL_STILLNESS,
                -1,
                when.seconds(),
                run.voice(),
                when.seconds(),
                1,
                number,
                when.end());
    }

    /** Returns 0 for someone who sits, and up to 1 for someone who is somewhere else each time. */
    double restlessness() {
        return Math.max(0, Math.min(1, (USUAL_STILLNESS - stillness) / (USUAL_STILLNESS - Evidence.NEAR)));
    }

    boolean jumps(double cosine) {
        return seated && 1 - cosine > Math.max(LEAST_JUMP, JUMP * (1 - stillness));
    }

    /** Takes a run whose place has this cosine to the seat. */
    Person after(Run run, int number, int given, double cosine) {
        List<Place> places = Stream.concat(
                        Stream.of(run.place()), cosine > Evidence.NEAR ? seat.stream() : Stream.empty())
                .distinct()
                .limit(REMEMBERED_PLACES)
                .toList();
        float[] sum = voice.clone();
        Rows.addScaled(sum, 1, run.voice());
        return new Person(
                Math.max(label, given),
                places,
                true,
                seat.contains(run.place()) ? stillness : stillness + RECENT * (Math.max(0, cosine) - stillness),
                jumps(cosine) ? run.when().start() : lastJump,
                run.when().seconds() + (cosine > Evidence.NEAR ? settled : 0),
                sum,
                seconds + run.when().seconds(),
                runs + 1,
                cosine > Evidence.SAME ? lastChange : number,
                Math.max(lastHeard, run.when().end()));
    }

    Person unseated() {
        return new Person(
                label, seat, false, stillness, lastJump, settled, voice, seconds, runs, lastChange, lastHeard);
    }

    /** Returns a hash of what mostly decides its future. */
    long state() {
        return (lastChange * 64L + label + 1) * 2 + (seated ? 1 : 0);
    }
}
