using GridNash.Markets;

namespace GridNash.Games.Methods.PriceTaking;

/// <summary>The equilibrium of a large game under one design.</summary>
internal interface IPriceTakingEquilibrium
{
    LargeGame Details { get; }

    /// <summary>Whether no other equilibrium has other totals, given the tie and price rules.</summary>
    bool IsUnique => true;

    /// <summary>The most that any MW could still gain in one market.</summary>
    double RegretPerMw => 0;

    Settlement Settle();

    /// <summary>The benchmark in which everyone offers cost.</summary>
    Settlement SettleTruthful();

    /// <summary>Its markets with the offers and prices that are claimed, each under the words that start a clause about it.</summary>
    IEnumerable<(string Where, ClearedMarket Market)> Markets(LargeGame claim);

    /// <summary>How it was found, and what limits its meaning, given the study's own market.</summary>
    IEnumerable<string> Notes(Market original, WorkBudget budget);

    /// <summary>Those of the notes that a verdict must repeat.</summary>
    IEnumerable<string> Reservations(Market original, WorkBudget budget);
}
