import { startCities } from './cities.ts'
import { startFeed } from './feed.ts'

startCities()
startFeed()
