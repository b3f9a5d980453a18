/**
 * What the words of English captions are about. Captioning models name everyday things, and two
 * honest captions of one picture often share a topic but no word: "a stove" and "a kitchen".
 */

const words = (list: string): string[] => list.split(/\s+/);

/** Grammar, and words that fit any picture. */
export const FILLER = words(`a an the and or but of in on at to from by for with without into onto over under above
  below near next beside behind between through across along around up down out off inside outside is are was were be
  been being has have had it its this that these those there their his her he she they them who which while as some
  several many few one two three four five other another each very front back top side middle together close picture
  photo photograph image view scene shot background area sit stand lay lying hold look get go take make show shown see
  seen large small big little tall long old young group bunch couple pair lot full filled covered set piece various
  different white black red blue green yellow brown orange purple pink gray grey colorful empty open day stare gaze facing
  directly slightly almost straight toward towards round bright dark wide closeup foreground distance eye head`);

/** Words for a person: too common to show agreement alone, and a reason not to claim the opposite. */
export const PEOPLE = words(`person people man men woman women guy lady girl boy child children kid baby toddler
  adult someone family friend crowd male female player`);

/** A word may belong to several topics. Synonyms, joined by `/`, count as one word. */
export const TOPICS: Record<string, string[]> = {
  kitchen: words(`kitchen stove/oven refrigerator/fridge microwave sink counter/countertop cabinet/cupboard appliance
    dishwasher toaster pot pan cook/chef knife`),
  food: words(`food/meal/dinner/lunch/breakfast plate/dish/platter bowl tray table fork spoon knife eat restaurant
    sandwich/burger/hamburger pizza cake/dessert donut/doughnut bread/toast/bun salad soup rice pasta meat/steak chicken
    hotdog cheese egg fries sauce vegetable/veggie broccoli carrot tomato potato fruit banana apple pear grape lemon strawberry pastry cookie pie bakery slice cup/mug coffee
    drink wine beer bottle glass`),
  home: words(`room house/home/apartment living dining couch/sofa chair table fireplace television/tv lamp furniture
    bed/bedroom pillow blanket shelf/bookshelf/bookcase book window door wall floor rug/carpet curtain vase remote`),
  bathroom: words(`bathroom/restroom toilet/urinal sink shower tub/bathtub mirror towel tile toothbrush`),
  office: words(`desk office computer/laptop keyboard mouse monitor/screen phone/cellphone/smartphone camera
    electronic/device/equipment paper book chair table`),
  street: words(`street/road/highway sidewalk intersection traffic car/vehicle/taxi truck/van bus
    motorcycle/motorbike/scooter/bike/bicycle parking/parked drive sign pole hydrant meter city/town/downtown light`),
  building: words(`building city/town/downtown tower clock church/cathedral castle bridge house/home/apartment brick
    statue store/shop/market roof`),
  railway: words(`train/locomotive/tram/subway track/rail/railroad/railway station platform passenger`),
  air: words(`airplane/plane/jet/aircraft/airliner airport/runway/tarmac helicopter fly sky cloud/cloudy kite`),
  water: words(`water/ocean/sea/lake/river/pond beach/shore/sand/sandy wave boat/ship/sailboat/canoe dock/pier/harbor
    surf/surfer/surfboard swim pool float sail`),
  snow: words(`snow/snowy ski/skier/skis snowboard/snowboarder slope mountain/hill winter ice`),
  sport: words(`game/match play player ball/football/soccer baseball bat batter pitch/pitcher catcher glove tennis
    racket/racquet court field frisbee/disc team stadium swing throw catch kick hit`),
  skating: words(`skate/skater/skateboard/skateboarder ramp trick jump board`),
  pet: words(`cat/kitten dog/puppy pet animal leash`),
  animal: words(`animal horse/pony cow/cattle/bull/calf sheep/lamb goat elephant giraffe zebra bear lion deer monkey
    herd/flock graze zoo/enclosure/pen farm field/pasture/meadow fence`),
  bird: words(`bird owl duck goose/geese swan seagull/gull pigeon parrot eagle beak feather perch branch animal`),
  nature:
    words(`tree forest/woods/wooded branch bush leaf/leaves grass/grassy/lawn field/pasture/meadow park garden/yard
    bench mountain/hill rock trail/path dirt plant flower/rose/bouquet`),
  clothing: words(`wear/dressed suit tie shirt jacket/coat dress hat/cap uniform pose smile hair face beard umbrella`),
  luggage: words(`luggage/suitcase/baggage bag/backpack/purse/handbag`),
  toy: words(`teddy stuffed toy/doll bear`),
};

/** The topics that one picture commonly shows together. Clothing, luggage and toys turn up anywhere, so they have none. */
export const SETTINGS: Record<string, string[]> = {
  indoors: words(`kitchen food home bathroom office building pet`),
  outdoors: words(`street building air water snow nature sport skating animal bird pet`),
  railway: words(`railway street building air water snow nature`),
};
