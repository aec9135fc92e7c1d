/** How close separated tracks come to the true ones. Start at {@link io.sunder.score.BssEval}. */
package io.sunder.score;
