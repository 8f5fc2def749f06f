package exact

// The settings of the search.
const (
	tUp         = 1.1
	tDown       = 0.66
	tMost       = 2
	tRoom       = 0.25
	tKeep       = 0
	tFactor     = 0.3
	tFine       = 2
	tAim        = 0.3
	tShare      = 0.1
	tMiss       = 3
	tFirst      = 20
	tSteps      = 200
	tBlock      = 10
	tHope       = 5
	tSpan       = 0.75
	tIdle       = 2
	tRootFactor = 0.05
	tRootShare  = 0.02
	tRootMiss   = 10
	tRootSteps  = 300
	StartGap    = 0.001
)
