package io.sunder.output;

/** A number with its noun, for messages. */
public final class Counted {
    private Counted() {}

    public static String of(long count, String singular) {
        return count + " " + singular + (count == 1 ? "" : "s");
    }

    /** Returns the start of a sentence, such as "There is 1 source". */
    public static String thereAre(long count, String singular) {
        return (count == 1 ? "There is " : "There are ") + of(count, singular);
    }
}
