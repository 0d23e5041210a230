package cuts

// WorkPerSecond is about the work that one core does in a second.
const WorkPerSecond = 7e8

// The work of each stage, for each bond, literal or arc that it goes through, as fitted to a profile.
const (
	workPerRound       = 2000
	workPerOffer       = 25
	workPerForest      = 25
	workPerContraction = 20
	workPerCarry       = 4
	workPerWeighing    = 2
	workPerArranging   = 5
	workPerStep        = 4 // for four
	workPerLook        = 2 // for four
	workPerPush        = 4 // for four
	workPerArc         = 10
	workPerStripe      = 4
	workPerExchange    = 20
	workWidth          = 12 // the sites of a window that an exchange goes through for one unit
	workPerHop         = 30
	workPerChoice      = 120
	workPerPlan        = 300
	workPerChild       = 120  // of the genetic search
	workPerSearch      = 6000 // the least that is worth giving it
)
